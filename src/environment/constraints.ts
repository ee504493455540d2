// The other side's promises that its logic does not keep by itself, as conditions to assume.
import type { Payload, Term } from "../contract/model.js";
import { HIGH } from "../netlist/logic.js";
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
    const fitsQueue = environment.remembered.includes(pairing)
      ? logic.less(pairing.waitingAfter, logic.constant(pairing.waiting().width, REMEMBERED + 1))
      : HIGH;
    return [
      {
        ...on(request, logic.not(pairing.isCountFull), "has more requests waiting than are counted"),
        limitOf: "checks",
      },
      on(request, request.isOurs ? HIGH : logic.not(pairing.isOverrun), "exceeds its limit of outstanding requests"),
      { ...on(request, fitsQueue, "has more requests waiting than are remembered"), limitOf: "model" },
    ];
  });
  return [
    ...boundary.channels.flatMap((events) => (events.isOurs ? asReceiver(events) : asSender(events, environment))),
    ...paced,
    ...counted,
  ].filter(({ holds }) => holds !== HIGH);
}

/** The logic of an environment always keeps these, so only an onlooker needs them. */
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

function asReceiver(events: ChannelEvents): Constraint[] {
  const { logic } = events.boundary;
  const isAsked = events.channel.readyNeedsValid ? logic.or(events.isValid, logic.not(events.ready)) : HIGH;
  return [
    on(events, logic.not(events.isOverdue()), "is stalled for longer than its receiver promised"),
    on(events, isAsked, "is taken without an offer"),
  ];
}

function asSender(events: ChannelEvents, environment: Environment): Constraint[] {
  const { boundary, channel, isValid } = events;
  const { logic, steps, linked } = boundary;
  const implies = (a: Node, b: Node): Node => logic.or(logic.not(a), b);
  const isOpen = (term: Term): boolean => !environment.builtIn.has(term);
  const bound = environment.mayCancel(events) ? events.bound : events.pending();
  const kept = environment.holds(events) ? [channel.valid, ...channel.data].filter(isOpen) : [];
  const promises = [
    ...channel.legal.map((term) => on(events, implies(isValid, linked(term)), `is offered against ${term.name}`)),
    ...kept.map((term): Constraint => {
      const value = linked(term);
      const holds = implies(bound, logic.eq(value, steps.previous(value)));
      return {
        ...on(events, holds, `${term === channel.valid ? "falls" : "changes"} while its offer is stalled`, term.name),
        limitOf: channel.hold ? undefined : "checks",
        kept: term === channel.valid ? undefined : { events, payload: term, bound },
      };
    }),
  ];
  for (const pairing of boundary.pairings) {
    const { cancel, latency } = pairing.response.channel;
    if (pairing.request === events && cancel && !environment.mayCancel(pairing.response)) {
      const holds = implies(logic.nonZero(pairing.waiting()), logic.not(linked(cancel)));
      promises.push({ ...on(events, holds, "is cancelled before its answer"), limitOf: "checks" });
    }
    if (pairing.response !== events || !isOpen(channel.valid)) continue;
    const isAllowed = latency ? pairing.hasWaited(latency.min) : pairing.hasRequest;
    promises.push(
      on(
        events,
        implies(isValid, isAllowed),
        `answers too early, or with no request on ${pairing.request.channel.name}`,
      ),
    );
  }
  const requests = events.asResponse;
  const most = channel.latency?.max;
  if (isOpen(channel.valid) && most !== undefined && requests.length > 0) {
    const isDue = logic.all(...requests.map((pairing) => pairing.hasWaited(most)));
    promises.push(on(events, implies(isDue, isValid), `does not answer within its latency of ${most}`));
  }
  if (isOpen(channel.valid))
    promises.push(on(events, implies(isValid, events.isInvited), "is offered against its ready latency"));
  return promises;
}
