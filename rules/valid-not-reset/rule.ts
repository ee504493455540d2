import { needsNoSetUp } from "../../src/assumptions/start-up.js";
import type { ChannelEvents } from "../../src/events/channel-events.js";
import type { Harness } from "../../src/harness/harness.js";
import { once } from "../../src/util/once.js";
import { Poison } from "../../src/harness/poison.js";
import { combinationalCone } from "../../src/netlist/cone.js";
import { HIGH, LOW } from "../../src/netlist/logic.js";
import { RESETTING, type Node } from "../../src/netlist/node.js";
import { Twin } from "../../src/netlist/twin.js";
import { AT_POWER_UP } from "../../src/netlist/unknowns.js";
import { pathOf } from "../culprits.js";
import type { Diagnosis, Evidence, Rule, Symptom } from "../rule.js";
import { differs } from "../uses.js";
import { requirementOf, levelOf, wavesOf } from "../wording.js";

/** Later, a valid may rightly depend on storage that the environment was meant to fill first. */
const CYCLES_AFTER_RESET = 4;

/** What a register holds at power-up is poison until something overwrites it (AXI A3.1.2). */
export const validNotReset: Rule = {
  id: "valid-not-reset",
  summary: "An outgoing valid is unknown after reset.",
  level: "error",

  *checks(harness) {
    const { logic, steps, contract } = harness;
    if (contract.resets.length === 0) return;
    const powerUp = new Poison(logic, AT_POWER_UP);
    const isLate = steps.delayed(HIGH, CYCLES_AFTER_RESET);
    const hasInput = logic.any(harness.graph.incoming.map((events) => events.isValid));
    const hasHadInput = logic.or(hasInput, steps.ever(hasInput));
    const idle = once(() => idleCopy(harness));
    for (const events of harness.graph.outgoing) {
      const { valid, origin } = events.channel;
      const isPlainUse = origin.kind === "guess" ? LOW : logic.and(logic.not(isLate), needsNoSetUp(harness, origin));
      const isFresh = logic.or(logic.not(hasHadInput), isPlainUse);
      const fault = {
        possible: logic.and(isFresh, powerUp.mayReach(events.isValid)),
        bad: (): Node => logic.and(isFresh, powerUp.shows(events.isValid)),
        describe: (evidence: Evidence): Diagnosis => describe(harness, events, powerUp, evidence),
        symptom: (): Symptom => differs(harness.top, valid, powerUp.inOtherRun),
      };
      const later = {
        from: CYCLES_AFTER_RESET,
        possible: (): Node => idle().of(powerUp.mayReach(events.isValid)),
      };
      yield { subject: valid.name, origin, faults: [fault], later, needsLongReset: true };
    }
  },
};

/** A copy of the circuit whose input valids stay low after reset. Until one of them rises, it runs as the real one does. */
function idleCopy({ logic, graph: { incoming } }: Harness): Twin {
  // A miter copy can change no more of a register than its value at power-up.
  const valids = new Set(incoming.map(({ isValid }) => isValid).filter(({ op }) => op !== "register" && op !== "read"));
  return new Twin(
    logic,
    (node) => valids.has(node),
    (valid) => logic.and(RESETTING, valid),
  );
}

function describe({ top }: Harness, events: ChannelEvents, powerUp: Poison, { blame, last }: Evidence): Diagnosis {
  const { valid, origin } = events.channel;
  const cause = blame.divergence(top.site, valid.node, last, powerUp.inOtherRun);
  const { site = top.site, signal, flop } = cause.end ?? {};
  const name = signal ? site.qualify(signal.name) : valid.name;
  const write =
    flop && [...combinationalCone([flop.next])].find((node) => node.op === "write" && node.ref.signal === signal);
  const path = pathOf(cause, undefined);
  return {
    ...path,
    level: levelOf(origin),
    subject: valid.name,
    at: write?.op === "write" ? write.ref.span : (signal?.span ?? valid.span),
    label: "written here, but not by reset",
    message: `\`${valid.name}\` is unknown in cycle ${last} after reset: it depends on what \`${name}\` held at power-up.`,
    help: `give \`${name}\` a value in the reset branch, or an initial value.`,
    related: [
      ...(signal ? [{ span: signal.span, message: `\`${name}\` is declared here` }] : []),
      requirementOf(origin, "valid must be known after reset"),
    ],
    window: { from: 0, label: "must be known" },
    waves: wavesOf(events).map((wave) => ({ ...wave, unknown: powerUp.shows(wave.node) })),
  };
}
