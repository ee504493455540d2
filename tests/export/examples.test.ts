// The checker of each faulty design fires under the stimulus of its finding, and that of the repaired one does not.
import { describe, expect, test } from "vitest";
import { analyse } from "../support/analyse.js";
import { caseNamed, cases, exampleOf, type Files, type Pair } from "../support/pairs.js";
import { exported, firedIn, inIcarus, prove } from "./support.js";

const RULES_ASSERTED = [
  "memory-ports",
  "memory-write-conflict",
  "partial-join",
  "ready-late",
  "response-unrequested",
  "send-overlap",
  "transient-cycle",
  "valid-dropped",
  "value-unstable",
];
const RULES_LEFT_OUT = [
  "deadlock",
  "initiation-interval",
  "latency-mismatch",
  "outside-lifetime",
  "response-missing",
  "starvation",
  "valid-not-reset",
  "valid-waits-for-ready",
];

/** Their logic reads no clock, so their benches run none. */
const WITHOUT_CLOCKING = ["answers/never-stalls.case", "answers/sender-may-withdraw.case"];
/** Only another set of parameters than the first has its fault. */
const IN_LATER_VARIANT = "events/output-outlasts-input.case";
const BEYOND_ICARUS = [
  "handshake/skid-overwrite.case",
  "handshake/unconventional-names.case",
  "instances/held-longer-than-promised.case",
  "instances/named-child-read-late.case",
  "schedule/declared-depth.case",
];

/** Returns the rules that fire. Each finding's rule must be among them, or be owned up to. */
function replay({ faulty, repaired }: Pair) {
  return analyse(faulty, { reproduces: true }).findings.flatMap(({ rule, module, reproduction }) => {
    const bench = reproduction?.bench?.text.replace(/\$fatal\(1, ".*"\);/g, "begin end");
    if (!bench) return [];
    const run = (files: Files) =>
      firedIn(inIcarus(files, module, bench, ["-DHDLTIMING_CLOCK=tb.ht_sample"]).output).filter(
        (each) => each !== "environment",
      );
    const { notes, assertions } = exported(faulty, module);
    const fired = assertions > 0 ? run(faulty) : [];
    if (!fired.includes(rule)) expect(notes.join("\n")).toContain(`Not expressed: ${rule} for `);
    if (assertions > 0) expect(run(repaired)).toEqual([]);
    return fired;
  });
}

test.each(RULES_ASSERTED)("the example of %s fires", (rule) => {
  expect(replay(exampleOf(rule))).toContain(rule);
});

test.each(RULES_LEFT_OUT)("the example of %s is said to be left out", (rule) => {
  const { faulty } = exampleOf(rule);
  const { text } = exported(faulty, analyse(faulty).findings[0].module);
  expect(text).toContain(`// Not expressed: ${rule} for `);
});

test.each(["answers", "dynamic", "events", "handshake", "instances", "schedule", "structure"])(
  "the cases of %s",
  (folder) => {
    const skipped = [...WITHOUT_CLOCKING, IN_LATER_VARIANT, ...BEYOND_ICARUS];
    const chosen = cases.filter(({ name }) => name.startsWith(`${folder}/`) && !skipped.includes(name));
    expect(chosen.flatMap(replay)).not.toEqual([]);
  },
  180_000,
);

describe("Yosys, by the recipe in the header,", () => {
  test.each([
    ...WITHOUT_CLOCKING,
    "answers/answer-under-other-id.case",
    "answers/latency-on-second-clock.case",
    "instances/contracted-child-overrun.case",
    "structure/handler-may-not-end.case",
  ])(
    "refutes %s, and proves its repair",
    (name) => {
      const { faulty, repaired } = caseNamed(name);
      const [{ module }] = analyse(faulty).findings;
      expect([prove(faulty, module), prove(repaired, module)]).toEqual(["refuted", "proved"]);
    },
    120_000,
  );
});
