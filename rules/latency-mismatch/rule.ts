import { mayBeTiedOff } from "../../src/assumptions/left-out-ports.js";
import { flushesStayOff } from "../../src/assumptions/flushes.js";
import { signalsIn } from "../../src/contract/port-bits.js";
import { anyRequest } from "../triggers.js";
import { isBlackBox } from "../../src/netlist/module.js";
import type { Contract } from "../../src/contract/model.js";
import { bindContract } from "../../src/contract/bind.js";
import type { Cause } from "../../src/blame/blame.js";
import type { Harness, PortScope } from "../../src/harness/harness.js";
import type { Pairing } from "../../src/events/pairing.js";
import { delaysOf } from "../../src/events/path-delays.js";
import { declaredLatency, portLatencies } from "../../src/events/port-latencies.js";
import type { Schedule } from "../../src/harness/schedule.js";
import { describeMoment, type WindowEvents } from "../../src/events/window-events.js";
import { responsesOwed } from "../responses.js";
import { levelled, pathOf } from "../culprits.js";
import { oldestRequest } from "../history.js";
import type { Diagnosis, Evidence, Fault, Check, Rule, Wave } from "../rule.js";
import { differs, ownOccurrence, trackedCycle } from "../uses.js";
import { cycles, wavesOf, wavesOfWindow } from "../wording.js";

/** A latency is part of an interface (Spade's pipeline depth, Filament's intervals). */
export const latencyMismatch: Rule = {
  id: "latency-mismatch",
  summary: "A latency differs from the one declared, at a port or at an instance.",
  level: "error",

  *portChecks(scope) {
    for (const pairings of responsesOwed(scope.graph)) {
      const { name, origin, latency, valid } = pairings[0].response.channel;
      const check = { subject: name, origin, trigger: anyRequest(pairings), channel: pairings[0].response };
      const faults = [
        ...(latency && latency.min > 1 ? pairings.map((pairing) => tooEarly(scope, pairing, latency.min)) : []),
        ...(latency?.max === undefined ? [] : [tooLate(scope, pairings, latency.max)]),
      ];
      // On a bus, a response whose valid is dropped is late as well.
      const signals = [valid.name];
      const rules = origin.kind === "standard" ? ["response-missing", "valid-dropped"] : ["response-missing"];
      if (faults.length > 0) yield { ...check, faults, yieldsTo: { rules, signals } };
      const atOnce = pairings.filter((pairing) => pairing.isTimed).map((pairing) => withRequest(scope, pairing));
      if (atOnce.length > 0)
        yield {
          ...check,
          faults: atOnce,
          yieldsTo: { rules: ["response-unrequested", "latency-mismatch"], signals },
        };
    }
  },

  *checks(harness) {
    for (const schedule of harness.schedules()) {
      for (const window of schedule.results) {
        const fit = schedule.fitOf(window);
        if (fit.kind !== "misses" || fit.offBy === undefined) continue;
        const shift = { schedule, window, offBy: fit.offBy };
        const check = ownOccurrence(harness, schedule, window, schedule.reach, (spill) =>
          describeShift(shift, trackedCycle(schedule, spill), spill.cause, spill.waves),
        );
        const isLost = !check.settled && fit.isCut && (!harness.contract.stateful || fit.offBy < 0);
        const faults = [...check.faults, ...(isLost ? [atAnotherTime(harness, shift)] : [])];
        yield { ...check, faults, isOneDefect: true };
      }
    }
    for (const expectation of harness.contract.latencies) yield atInstance(harness, expectation);
  },

  *covers(harness) {
    for (const schedule of harness.schedules())
      for (const window of schedule.results) {
        const reached = schedule.dependence(window);
        if (reached && !mayBeTiedOff(harness.ledger.exemptions, window.window.port))
          yield {
            reached,
            isCertain: true,
            yieldsTo: {
              rules: ["latency-mismatch", "outside-lifetime", "initiation-interval"],
              signals: [window.window.port.name],
            },
            describe: (): Diagnosis => describeUnrelated(schedule, window),
          };
      }
  },
};

function describeUnrelated(
  { events: { event } }: Schedule,
  { window: { port, origin }, text }: WindowEvents,
): Diagnosis {
  const driver = signalsIn(port.node).at(0)?.drivers.at(0);
  return {
    level: "error",
    subject: port.name,
    at: driver?.span ?? origin.span,
    label: `depends on no input of \`${event.name}\``,
    message: `\`${port.name}\` is declared for ${text}, but neither \`${event.name}\` nor any of its inputs has an effect on it then.`,
    help: `compute \`${port.name}\` from the inputs of \`${event.name}\`, or take it out of \`ports\` if it is no result.`,
    related: [{ span: origin.span, message: `\`${port.name}\` is declared for ${text}` }],
  };
}

/** A result whose paths all miss its window by the same number of cycles. */
interface Shift {
  schedule: Schedule;
  window: WindowEvents;
  offBy: number;
}

/** A pipeline that idles at zero shows no poison when its result is due. The result is seen to come at another time. */
function atAnotherTime({ logic, top }: Harness, shift: Shift): Fault {
  const { schedule, window, offBy } = shift;
  const { port, from } = window.window;
  const { own, events } = schedule;
  const comes = events.time.delayed(schedule.tracked(), Math.max(0, (from?.offset ?? 0) + offBy));
  return {
    possible: logic.and(comes, own.mayReach(top.linked(port))),
    bad: () => logic.and(comes, own.shows(top.linked(port))),
    symptom: () => differs(top, port, own.inOtherRun),
    describe(evidence): Diagnosis {
      const cause = evidence.blame.divergence(top.site, port.node, evidence.last, own.inOtherRun);
      return describeShift(shift, trackedCycle(schedule, evidence), cause, wavesOfWindow(window));
    },
  };
}

function describeShift({ schedule, window, offBy }: Shift, start: number, cause: Cause, waves: Wave[]): Diagnosis {
  const { port, origin, from } = window.window;
  const { name } = port;
  const { event } = schedule.events;
  const declared = from?.offset ?? 0;
  const actual = declared + offBy;
  const [driver] = cause.steps;
  const path = pathOf(cause, driver);
  return {
    ...path,
    level: "error",
    subject: name,
    at: driver?.span ?? origin.span,
    label: `${cycles(Math.abs(offBy))} ${offBy > 0 ? "later" : "sooner"} than declared`,
    message: `\`${name}\` is due in cycle ${start + declared}, but the result for the \`${event.name}\` of cycle ${start} comes in cycle ${start + actual}.`,
    help: `${offBy > 0 ? "remove" : "add"} ${Math.abs(offBy)} register stage${Math.abs(offBy) > 1 ? "s" : ""}, or declare \`${name}: ${describeMoment({ trigger: event, offset: actual })}\`.`,
    related: [...path.related, { span: origin.span, message: `\`${name}\` is declared for ${window.text}` }],
    window: { from: start, label: "latency" },
    waves,
  };
}

function tooEarly({ logic }: PortScope, pairing: Pairing, min: number): Fault {
  const { response } = pairing;
  // A response with no request at all is another rule's finding.
  const bad = logic.all(response.isValid, pairing.hasWaited(1), logic.not(pairing.hasWaited(min)));
  return {
    subject: `${response.channel.name} too early`,
    bad: () => bad,
    describe: (evidence) => describeResponse(pairing, evidence, "is high", `at least ${min}`),
  };
}

function withRequest({ logic }: PortScope, pairing: Pairing): Fault {
  const { request, response } = pairing;
  return {
    subject: `${response.channel.name} with its request`,
    bad: () => logic.all(response.isValid, request.completion, logic.not(pairing.hasWaited(1))),
    describe: (evidence) => describeResponse(pairing, evidence, "is high", `at least ${response.channel.latency?.min}`),
  };
}

function tooLate({ logic }: PortScope, pairings: Pairing[], max: number): Fault {
  const [{ response }] = pairings;
  const bad = logic.all(
    logic.not(logic.or(response.isValid, response.cancelled)),
    ...pairings.map((pairing) => pairing.hasWaited(max)),
  );
  return {
    subject: `${response.channel.name} too late`,
    bad: () => bad,
    describe: (evidence) => describeResponse(pairings[0], evidence, "is still low", `at most ${max}`),
  };
}

function describeResponse(pairing: Pairing, evidence: Evidence, state: string, allowed: string): Diagnosis {
  const { request, response } = pairing;
  const { valid, name, latency, origin } = response.channel;
  const asked = oldestRequest(pairing, evidence);
  const found = levelled(response, valid, evidence);
  return {
    ...found,
    subject: valid.name,
    label: `decides when \`${name}\` responds`,
    message: `\`${valid.name}\` ${state} in cycle ${evidence.last}, ${cycles(evidence.last - asked)} after the request of cycle ${asked}, but the latency of \`${name}\` is ${latency?.min === latency?.max ? latency?.min : allowed}.`,
    help: `change when \`${valid.name}\` rises, or declare the latency that the module has.`,
    related: [...found.related, { span: latency?.span ?? origin.span, message: "the latency is declared here" }],
    window: { from: asked, label: "latency" },
    waves: [...wavesOf(request), ...wavesOf(response)],
  };
}

function atInstance({ book }: Harness, { instance, expected }: Contract["latencies"][number]): Check {
  const { name, module, span } = instance;
  const check = {
    subject: name,
    origin: { kind: "contract", title: "this contract", span: expected.span },
    faults: [],
  } satisfies Check;
  let actual = declaredLatency(bindContract(module, book));
  const isDeclared = actual !== undefined;
  if (actual === undefined) {
    const paths = isBlackBox(module) ? [] : [...portLatencies(module, book).values()];
    const delays = paths.flatMap((path) => (path.isTangled ? [] : delaysOf(path).map(([, { max }]) => max)));
    const remedy = `give \`${module.name}\` a contract with windows, or with a response of fixed \`latency\`.`;
    if (delays.length === 0 || (paths.some((path) => path.isTangled) && !delays.includes(expected.value)))
      return {
        ...check,
        settled: {
          cause: `\`${module.name}\` is not a feed-forward pipeline, and no contract gives it a fixed latency`,
          span,
          remedy,
        },
      };
    actual = Math.max(...delays);
  }
  if (actual === expected.value)
    return {
      ...check,
      assumes: () => (isDeclared ? [] : flushesStayOff(bindContract(module, book, { alsoIfEmpty: true }))),
    };
  const settled: Diagnosis = {
    level: "error",
    subject: name,
    at: span,
    label: `takes ${cycles(actual)}`,
    message: `\`${name}\` has a latency of ${cycles(actual)}, but its parent expects ${expected.value}.`,
    help: `adapt the logic around \`${name}\` to ${cycles(actual)}, then declare that.`,
    related: [{ span: expected.span, message: "the expected latency is declared here" }],
  };
  return { ...check, settled };
}
