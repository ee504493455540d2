// The bench of each behavioural finding fails on the faulty design, and passes on the repaired one.
import { describe, expect, test } from "vitest";
import { analyse } from "../support/analyse.js";
import { caseNamed, cases, exampleOf, type Files, type Pair } from "../support/pairs.js";
import { createProject } from "../support/project.js";
import { runIcarus, runVerilator } from "../support/simulators.js";

const RULES_WITH_BENCHES = [
  "dead-end-state",
  "deadlock",
  "initiation-interval",
  "latency-mismatch",
  "outside-lifetime",
  "partial-join",
  "ready-late",
  "response-missing",
  "response-unrequested",
  "send-overlap",
  "starvation",
  "transient-cycle",
  "valid-dropped",
  "valid-not-reset",
  "valid-waits-for-ready",
  "value-unstable",
];

/** A type parameter, and junk that is forced on a variable. */
const IN_VERILATOR = ["handshake/skid-overwrite.case", "instances/named-child-read-late.case"];
/** Icarus compiles neither these designs nor a force on a variable that a port drives. */
const BEYOND_ICARUS = [
  ...IN_VERILATOR,
  "handshake/unconventional-names.case",
  "instances/held-longer-than-promised.case",
  "schedule/declared-depth.case",
];

/** Its repair makes a change harmless, which no signal shows. */
const ONLY_HARMLESS = "instances/named-child-result-not-yet-made.case";

function benchesOf(files: Files) {
  return analyse(files, { reproduces: true }).findings.flatMap(({ rule, trace, reproduction }) =>
    trace ? [{ rule, bench: reproduction?.bench }] : [],
  );
}

function expectVerdicts({ name, faulty, repaired }: Pair, benches: ReturnType<typeof benchesOf>, simulate = runIcarus) {
  // A bench keeps the contract that it was written for.
  const isContractKept = Object.keys(faulty).every(
    (path) => !path.endsWith(".yaml") || faulty[path] === repaired[path],
  );
  for (const { rule, bench } of benches) {
    expect(bench).toBeDefined();
    const run = (files: Files) =>
      simulate(createProject({ ...files, "tb.sv": bench!.text }), "hdltiming_tb", ["tb.sv", ...bench!.needs.files]);
    expect(run(faulty)).toEqual({ status: "fails", output: expect.stringContaining(`hdltiming ${rule}: `) });
    if (isContractKept && !rule.startsWith("memory-") && name !== ONLY_HARMLESS)
      expect(run(repaired)).toEqual({ status: "passes", output: expect.stringContaining("PASS in cycle") });
  }
}

test.each(RULES_WITH_BENCHES)("the example of %s", (rule) => {
  const example = exampleOf(rule);
  const benches = benchesOf(example.faulty);
  expect(benches.map((each) => each.rule)).toContain(rule);
  expectVerdicts(example, benches);
});

describe("the cases", () => {
  test.each(["answers", "dynamic", "events", "handshake", "instances", "schedule", "structure"])(
    "of %s",
    (folder) => {
      const chosen = cases.filter(({ name }) => name.startsWith(`${folder}/`) && !BEYOND_ICARUS.includes(name));
      const benches = chosen.map(({ faulty }) => benchesOf(faulty));
      expect(benches.flat().length).toBeGreaterThan(0);
      for (const [at, each] of chosen.entries()) expectVerdicts(each, benches[at]);
    },
    120_000,
  );

  test.each(IN_VERILATOR)(
    "%s in Verilator",
    (name) => {
      const benches = benchesOf(caseNamed(name).faulty).slice(0, 1);
      expect(benches).toHaveLength(1);
      expectVerdicts(caseNamed(name), benches, runVerilator);
    },
    240_000,
  );
});
