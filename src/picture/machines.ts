// An FSM's states, and the branches between them with their guards as the source writes them.
import { locationOf } from "../check/location.js";
import type { Reset } from "../contract/model.js";
import type { Harness } from "../harness/harness.js";
import { FsmHarnesses } from "../harness/fsm-harnesses.js";
import { mayRunIn, type Machine, type State, type Transition } from "../netlist/machine.js";
import type { Span } from "../source/source-file.js";
import type { Edge, Event, Section } from "./model.js";
import { NextState } from "./next-state.js";
import { listed } from "./wording.js";

const ONE_CYCLE = { min: 1, max: 1 };
/** With fewer states, a branch that all of them have is still drawn from each. */
const FEWEST_FOR_ANY = 4;
const PSEUDO_STATES = { any: "any state", computed: "a computed state" };

export function machineSections({ module, book, contract }: Harness): Section[] {
  return new FsmHarnesses(module, book, () => contract)
    .machines()
    .map(({ machine }) => sectionOf(machine, contract.resets));
}

function sectionOf(machine: Machine, resets: readonly Reset[]): Section {
  const states = machine.states.filter(
    ({ value }) => value !== 0n || !machine.isOneHot || machine.transitions.some(({ to }) => to === 0n),
  );
  const nexts = new Map(states.map((state) => [state, new NextState(machine, resets, state.value)]));
  const edges = new Map<string, Edge>();
  for (const transition of machine.transitions) {
    const { to, span } = transition;
    if (to === "same" || (to !== "computed" && !states.some(({ value }) => value === to))) continue;
    const others = states.filter(({ value }) => value !== to);
    const sources = others.filter((state) => mayRunIn(transition, state.value) && nexts.get(state)!.allows(transition));
    const conditions = conditionsOf(transition, resets);
    const isFromAny =
      !transition.from && conditions.length > 0 && states.length >= FEWEST_FOR_ANY && sources.length === others.length;
    for (const source of isFromAny ? [undefined] : sources) {
      const ends = { from: source ? idOf(source.value) : "any", to: to === "computed" ? to : idOf(to) };
      const key = `${ends.from} ${ends.to}`;
      const values = source && nexts.get(source)!.values;
      const isCertain = values?.size === 1 && !values.has(undefined);
      const known = edges.get(key);
      const guards = [...(known?.guards ?? []).filter((all) => all.join() !== conditions.join()), conditions];
      const how = isCertain ? ({ kind: "delay" } as const) : ({ kind: "branch", guards } as const);
      edges.set(key, {
        ...ends,
        ...how,
        delay: ONE_CYCLE,
        basis: "design",
        location: known?.location ?? locationOf(span),
      });
    }
  }
  const start = startOf(machine, resets);
  const all = [...start.edges, ...edges.values()];
  const entered = enteredFromReset(all);
  const isDrawn = (id: string): boolean => entered?.has(id) ?? true;
  const drawn = all.filter(({ from }) => isDrawn(from));
  const pseudo = Object.entries(PSEUDO_STATES)
    .filter(([id]) => drawn.some(({ from, to }) => from === id || to === id))
    .map(([id, label]): Event => ({ id, kind: "event", label, details: [], location: locationOf(machine.span) }));
  const events = states.map((state) => eventOf(state, machine.span));
  const unused = events.filter(({ id }) => !isDrawn(id)).map(({ label }) => label);
  return {
    kind: "machine",
    title: `FSM ${machine.name}`,
    events: [...start.events, ...events.filter(({ id }) => isDrawn(id)), ...pseudo],
    edges: drawn,
    bars: [],
    notes: [
      "A branch takes one cycle; where guards overlap, the source's order decides. Staying is not drawn.",
      ...(unused.length > 0 ? [`Left out, as no branch leads there from reset: ${listed(unused, 6)}.`] : []),
    ],
  };
}

/** Nothing if any state might be. */
function enteredFromReset(edges: readonly Edge[]): Set<string> | undefined {
  const entered = new Set(["reset", "any"]);
  for (const id of entered) for (const { from, to } of edges) if (from === id) entered.add(to);
  return edges.some(({ from }) => from === "reset") && !entered.has("computed") ? entered : undefined;
}

function idOf(value: bigint): string {
  return `state${value}`;
}

function eventOf({ value, name, arm }: State, fallback: Span): Event {
  return { id: idOf(value), kind: "state", label: name, details: [], location: locationOf(arm ?? fallback) };
}

/** That reset is over goes without saying. */
function conditionsOf(transition: Transition, resets: readonly Reset[]): string[] {
  const isAboutReset = (condition: string): boolean => {
    const names = condition.match(/(?<!['\w])[A-Za-z_][\w$]*/g) ?? [];
    return names.length > 0 && names.every((name) => resets.some(({ port }) => port.name === name));
  };
  return transition.conditions().filter((condition) => !isAboutReset(condition));
}

function startOf(machine: Machine, resets: readonly Reset[]): Pick<Section, "events" | "edges"> {
  const [value, ...rivals] = resets.length > 0 ? new NextState(machine, resets, "reset").values : [];
  if (rivals.length > 0 || !machine.states.some((state) => state.value === value)) return { events: [], edges: [] };
  const location = locationOf(resets[0].port.span);
  return {
    events: [{ id: "reset", kind: "reset", label: "reset release", details: [], location }],
    edges: [{ from: "reset", to: idOf(value!), kind: "delay", delay: { min: 0, max: 0 }, basis: "design", location }],
  };
}
