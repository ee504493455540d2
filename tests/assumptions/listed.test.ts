// No check may be decided under an assumption that its result does not list.
import { afterEach, describe, expect, test, vi } from "vitest";
import type { Assumption } from "../../src/assumptions/assumption.js";
import { RESET_CYCLES } from "../../src/assumptions/model.js";
import { LONG_RESET_CYCLES } from "../../src/assumptions/start-up.js";
import { Decider } from "../../src/decide/decider.js";
import type { Property } from "../../src/decide/property.js";
import type { Harness } from "../../src/harness/harness.js";
import { Prover } from "../../src/prove/prover.js";
import { analyse, type Sources } from "../support/analyse.js";
import { GUESSED } from "./guessed-designs.js";
import { allCases } from "../support/pairs.js";

type Proof = { harness: Harness; property: Property; listed: Assumption[] };

afterEach(() => vi.restoreAllMocks());

/** The proofs that a real run makes, each with those of its assumptions that reach the report. */
function proofsIn(sources: Sources): Proof[] {
  const spy = vi.spyOn(Decider.prototype, "decide");
  const { modules } = analyse(sources);
  const proofs = spy.mock.calls.flatMap(([property], at) => {
    const { harness } = spy.mock.contexts[at] as { harness: Harness };
    const { verdict, assumptions } = spy.mock.results[at].value as ReturnType<Decider["decide"]>;
    const shown = modules
      .filter(({ name }) => name === harness.module.name)
      .flatMap(({ results }) => results.flatMap((result) => result.assumptions.map(({ text }) => text)));
    const listed = assumptions.filter(({ text }) => shown.includes(text));
    return verdict.kind === "proved" && property.bad && property.trigger ? [{ harness, property, listed }] : [];
  });
  spy.mockRestore();
  return proofs;
}

/** A prover of its own, in which every assumption that is not given may be broken. */
function verdictUnder({ harness, property }: Proof, assumptions: Assumption[]): string {
  return new Prover(harness.logic, "quick", (node) => harness.writeGuards.disturbed(node)).decide({
    bad: property.bad!,
    possible: property.possible,
    assumptions: [
      ...harness.constraints(),
      ...(property.constraints ?? []),
      ...[...harness.caps(), ...assumptions].flatMap(({ holds }) => holds ?? []),
    ],
    resetCycles: assumptions.some(({ kind }) => kind === "long-reset") ? LONG_RESET_CYCLES : RESET_CYCLES,
    share: 1 / 4,
  }).kind;
}

describe("a proof stands under what it lists, and nothing else", () => {
  test.each(allCases.map(({ name, faulty, repaired }) => [name, faulty, repaired] as const))("%s", (_, ...designs) => {
    const proofs = designs.flatMap(proofsIn);
    expect(proofs.map((proof) => verdictUnder(proof, proof.listed))).not.toContain("violated");
  });
});

describe.each(Object.entries(GUESSED))("a guess of the kind %s", (kind, { subject, source }) => {
  test("is listed, is enough, and is needed", () => {
    const proofs = proofsIn(source);
    const resting = proofs.filter(({ listed }) => listed.some((each) => each.kind === kind));
    expect(resting.flatMap(({ listed }) => listed.map((each) => each.subject))).toContain(subject);
    expect(new Set(proofs.map((proof) => verdictUnder(proof, proof.listed)))).toEqual(new Set(["proved"]));
    for (const proof of resting) {
      const others = proof.listed.filter((each) => each.kind !== kind);
      expect(verdictUnder(proof, others)).toBe("violated");
    }
  });
});

describe("seen from outside, an input that no proof lists may change at any time", () => {
  const source = `
    module top (input logic clk, rst, invert, gain, error_check_en, test_mode, flush,
      input logic s_axis_tvalid, m_axis_tready, input logic [7:0] s_axis_tdata,
      output logic s_axis_tready, m_axis_tvalid, output logic [7:0] m_axis_tdata);
      logic [7:0] word;
      assign s_axis_tready = !m_axis_tvalid || m_axis_tready;
      assign m_axis_tdata = invert ? ~word : error_check_en ? word ^ 8'h5a : word;
      always_ff @(posedge clk) begin
        if (rst || flush) m_axis_tvalid <= 0;
        else if (s_axis_tready) m_axis_tvalid <= s_axis_tvalid && !test_mode;
        if (s_axis_tready) word <= s_axis_tdata << gain;
      end
    endmodule`;
  const listed = analyse(source).modules[0].results.flatMap(({ assumptions }) => assumptions.map((a) => a.subject));

  test.each(["invert", "gain", "error_check_en", "test_mode", "flush"])("%s", (port) => {
    const { findings } = analyse({
      "top.sv": source,
      "top.timing.yaml": `version: 1\nmodules:\n  top:\n    ports: { ${port}: free }\n`,
    });
    expect(findings.map(({ rule }) => rule)).not.toContain("contract-invalid");
    expect(findings.length > 0).toBe(listed.includes(port));
  });

  test("and only those are listed that matter", () => {
    expect(new Set(listed)).toEqual(new Set(["invert", "error_check_en", "flush"]));
  });
});
