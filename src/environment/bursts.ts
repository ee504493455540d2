// What an environment must remember to keep the rules of bursts and ids.
import type { Term } from "../contract/model.js";
import { HIGH, type Logic } from "../netlist/logic.js";
import { leaf, type Node } from "../netlist/node.js";
import type { ChannelEvents } from "../events/channel-events.js";
import type { Pairing } from "../events/pairing.js";

/** A power of two. So many requests with ids or bursts may wait for the environment, and so many burst lengths it has. */
export const REMEMBERED = 4;
const INDEX_BITS = Math.log2(REMEMBERED);
const SLOTS = Array.from({ length: REMEMBERED }, (_, slot) => slot);

/** The values that the rules leave the environment no choice in. */
export interface Dictated {
  id?: () => Node;
  len?: () => Node;
  last?: () => Node;
}

function pick(logic: Logic, index: Node, values: Node[]): Node {
  return logic.choose(index, 0, values.length - 1, values[0].width, (slot) => values[slot]);
}

/**
 * An environment that sends both a request and its burst, in either order. Both channels go through one cycle of
 * arbitrary lengths, each at its own pace.
 */
export function plannedBursts(
  request: ChannelEvents,
  len: Term,
  burst: ChannelEvents,
): { request: Dictated; burst: Dictated; lengths: Node[] } {
  const { logic } = request.boundary;
  const { width } = len.node;
  const lengths = SLOTS.map(() => leaf("frozen", width, len.name));
  const turnOf = (events: ChannelEvents): Node =>
    events.time.state(INDEX_BITS, (self) => logic.add(self, logic.resize(events.completion, INDEX_BITS)));
  let plan: { len: Node; last: Node } | undefined;
  const planned = (): { len: Node; last: Node } => {
    const next = (beat: Node): Node =>
      logic.mux(burst.completion, logic.constant(width, 0), logic.add(beat, logic.resize(burst.handshake, width)));
    return (plan ??= {
      len: pick(logic, turnOf(request), lengths),
      last: logic.eq(burst.time.state(width, next), pick(logic, turnOf(burst), lengths)),
    });
  };
  return { request: { len: () => planned().len }, burst: { last: () => planned().last }, lengths };
}

/** An environment that answers: it takes the waiting requests in any order that keeps each id's. */
export function rememberedRequests(pairing: Pairing): Dictated {
  const { request, response } = pairing;
  const { boundary } = response;
  const { logic } = boundary;
  const id = response.channel.id && request.channel.id;
  const len = response.channel.burstOf === request.channel ? request.channel.len : undefined;
  let state: { ids?: Node[]; beats?: Node[]; chosen: Node } | undefined;

  const queueOf = (term: Term, counts: boolean): Node[] => {
    const { width } = term.node;
    const entries: Node[] = SLOTS.map((slot) =>
      boundary.steps.state(width, (self) => {
        const { chosen } = built();
        const [taken, leaves] = [response.handshake, response.completion].map((event) =>
          logic.and(response.time.tick, event),
        );
        const movesUp = logic.and(leaves, logic.not(logic.less(logic.constant(INDEX_BITS, slot), chosen)));
        const counted = counts ? logic.sub(self, logic.resize(logic.and(taken, logic.is(chosen, slot)), width)) : self;
        const isEnd = logic.mux(leaves, logic.is(pairing.waiting(), slot + 1), logic.is(pairing.waiting(), slot));
        const arrives = logic.all(request.time.tick, request.completion, isEnd);
        return logic.mux(arrives, boundary.linked(term), logic.mux(movesUp, entries.at(slot + 1) ?? self, counted));
      }),
    );
    return entries;
  };
  const choose = (ids: Node[] | undefined): Node => {
    const oldest = logic.constant(INDEX_BITS, 0);
    // An answer to two channels at once, as AXI's B, cannot overtake without knowing that both parts have come.
    if (!ids || response.channel.inOrder || response.channel.answers.length > 1) return oldest;
    const wish = leaf("input", INDEX_BITS, "order of answers");
    const mayGo = SLOTS.map((slot) =>
      slot === 0
        ? HIGH
        : logic.all(
            logic.less(logic.constant(pairing.waiting().width, slot), pairing.waiting()),
            ...ids.slice(0, slot).map((earlier) => logic.differ(earlier, ids[slot])),
          ),
    );
    const { steps } = boundary;
    const isKept = logic.or(response.pending(), steps.previous(logic.not(response.time.tick)));
    return steps.keptWhile(isKept, logic.mux(pick(logic, wish, mayGo), wish, oldest));
  };
  const built = (): NonNullable<typeof state> => {
    if (state) return state;
    const ids = id && queueOf(id, false);
    return (state = { ids, beats: len && queueOf(len, true), chosen: choose(ids) });
  };
  const chosenOf = (entries: Node[] = []): Node => pick(logic, built().chosen, entries);
  return {
    id: id && ((): Node => chosenOf(built().ids)),
    last: len && ((): Node => logic.not(logic.nonZero(chosenOf(built().beats)))),
  };
}
