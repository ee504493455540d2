// What the other side must keep to, where its logic does not do so by construction.
import type { Payload, Term } from "../contract/model.js";
import { statementOf } from "../assumptions/conditions.js";
import { mayCancel, neverAborted, pairedByName, readyBeforeValid, validBeforeReady } from "../assumptions/partners.js";
import { MOST_WAITING, type Pairing } from "../events/pairing.js";
import { HIGH, LOW } from "../netlist/logic.js";
import type { Node } from "../netlist/node.js";
import { REMEMBERED } from "./bursts.js";
import type { ChannelEvents } from "../events/channel-events.js";
import type { Environment } from "./environment.js";
import type { Timeline } from "../events/timeline.js";

export interface Constraint {
  holds: Node;
  time: Timeline;
  /** With `breach`, a clause that tells what has happened if it does not hold. */
  subject: string;
  breach: string;
  /** Set if no contract demands it: a run that breaks it is out of the checks' reach, or only of the model's. */
  limitOf?: "checks" | "model";
  /** Set if it only limits the requests that wait for a response: no assumption, but a reduced size. */
  cap?: { pairing: Pairing; most: number };
  /** Set if it says that this payload stays as it is while `bound` holds. */
  kept?: { events: ChannelEvents; payload: Payload; bound: Node };
}

export function constraintsOf(environment: Environment): Constraint[] {
  const { boundary } = environment;
  const { logic } = boundary;
  const paced = boundary.events
    .filter((events) => events.event.when && !events.isOurs && !environment.builtIn.has(events.event.when))
    .map((events) => ({
      holds: logic.not(logic.and(events.occurs(), events.isResting())),
      time: events.time,
      subject: events.event.name,
      breach: `occurs again within its delay of ${events.event.delay}`,
    }));
  const counted = boundary.pairings.flatMap((pairing): Constraint[] => {
    const { request } = pairing;
    const isKept = request.isOurs ? HIGH : logic.not(pairing.isOverrun);
    const fitsQueue = environment.remembered.includes(pairing)
      ? logic.less(pairing.waitingAfter, logic.constant(pairing.waiting().width, REMEMBERED + 1))
      : HIGH;
    return [
      {
        ...on(request, logic.not(pairing.isCountFull), "has more requests waiting than are counted"),
        limitOf: "checks",
        cap: { pairing, most: MOST_WAITING },
      },
      on(request, isKept, "exceeds its limit of outstanding requests"),
      {
        ...on(request, fitsQueue, "has more requests waiting than are remembered"),
        limitOf: "model",
        cap: { pairing, most: REMEMBERED },
      },
    ];
  });
  return [
    ...boundary.channels.flatMap((events) =>
      events.isOurs ? asReceiver(events, environment) : asSender(events, environment),
    ),
    ...paced,
    ...counted,
  ].filter(({ holds }) => holds !== HIGH);
}

/** The logic of an environment always keeps these, so only a monitor needs them. */
export function windowsKeptBy({ boundary }: Environment): Constraint[] {
  const { logic, steps } = boundary;
  return boundary.windows
    .filter(({ isOurs }) => !isOurs)
    .map((events) => {
      const value = boundary.linked(events.window.port);
      return {
        holds: logic.or(logic.not(events.continues()), logic.eq(value, steps.previous(value))),
        time: events.time,
        subject: events.window.port.name,
        breach: `changes inside its window (${events.text})`,
      };
    });
}

function on({ time, channel }: ChannelEvents, holds: Node, breach: string, subject = channel.name): Constraint {
  return { holds, time, subject, breach };
}

function asReceiver(events: ChannelEvents, environment: Environment): Constraint[] {
  const { logic } = events.boundary;
  const isAsked = events.channel.readyNeedsValid ? logic.or(events.isValid, logic.not(events.ready)) : HIGH;
  return [
    on(events, logic.not(events.isOverdue()), "is stalled for longer than its `maxWait` allows"),
    on(events, environment.kept(isAsked, validBeforeReady(events.channel)), "is ready without a valid"),
  ];
}

function asSender(events: ChannelEvents, environment: Environment): Constraint[] {
  const { boundary, channel, isValid } = events;
  const { logic, steps, linked } = boundary;
  const implies = (a: Node, b: Node): Node => logic.or(logic.not(a), b);
  const isOpen = (term: Term): boolean => !environment.builtIn.has(term);
  const bound = environment.ifHeld(events, () => (mayCancel(channel) ? events.bound : events.pending()));
  const kept = bound === LOW ? [] : [channel.valid, ...channel.data].filter(isOpen);
  const constraints = [
    ...channel.legal.map((term) =>
      on(
        events,
        environment.kept(implies(isValid, linked(term)), statementOf(term, channel)),
        `is valid against ${term.name}`,
      ),
    ),
    ...kept.map((term): Constraint => {
      const value = linked(term);
      const holds = implies(bound, logic.eq(value, steps.previous(value)));
      return {
        ...on(events, holds, `${term === channel.valid ? "falls" : "changes"} before its handshake`, term.name),
        limitOf: channel.hold ? undefined : "checks",
        kept: term === channel.valid ? undefined : { events, payload: term, bound },
      };
    }),
  ];
  for (const pairing of boundary.pairings) {
    const { cancel, latency } = pairing.response.channel;
    if (pairing.request === events && cancel && !mayCancel(pairing.response.channel)) {
      const holds = implies(logic.nonZero(pairing.waiting()), logic.not(linked(cancel)));
      constraints.push({
        ...on(events, environment.kept(holds, neverAborted(channel)), "is cancelled before its response"),
        limitOf: "checks",
      });
    }
    if (pairing.response !== events || !isOpen(channel.valid)) continue;
    const isAllowed = latency ? pairing.hasWaited(latency.min) : pairing.hasRequest;
    constraints.push(
      on(
        events,
        environment.kept(implies(isValid, isAllowed), pairedByName(channel)),
        `responds too early, or with no request on ${pairing.request.channel.name}`,
      ),
    );
  }
  const requests = events.asResponse;
  const most = channel.latency?.max;
  if (isOpen(channel.valid) && most !== undefined && requests.length > 0) {
    const isDue = logic.all(...requests.map((pairing) => pairing.hasWaited(most)));
    constraints.push(on(events, implies(isDue, isValid), `does not respond within its latency of ${most}`));
  }
  if (isOpen(channel.valid))
    constraints.push(
      on(
        events,
        environment.kept(implies(isValid, events.isInvited), readyBeforeValid(channel)),
        "is valid against its ready latency",
      ),
    );
  return constraints;
}
