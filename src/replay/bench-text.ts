// The frame of a test bench: its clocking, and how it comes to a verdict.
import type { Incident } from "./incident.js";
import { block, comment, stringLiteral } from "./verilog-text.js";

export const BENCH_MODULE = "hdltiming_tb";
export const BENCH_NAMES = [
  "dut",
  "twin",
  "ht_resetting",
  "ht_waiting",
  "ht_cycle",
  "ht_step",
  "ht_pass",
  "ht_sample",
  "ht_hazard",
  "ht_ending",
  "ht_legal",
  "ht_ended",
  "ht_done",
];

/** Lines of Verilog, and `conditions` as expressions. */
export interface BenchParts {
  declarations: string[];
  monitor: string[];
  conditions: { hazard: string; ending: string; legal: string };
  updates: string[];
  releases: string[];
  clocks: { target: string; ticks: string }[];
  stimulus: string[];
  stubs: string[];
}

const METHODS = {
  happens: "It ends in $fatal in the cycle in which the design violates the check.",
  differs: "It runs the design twice, with a difference that must not matter, and ends in $fatal if it does.",
  waits: "It ends in $fatal if the design is still waiting after a thousand cycles.",
};

/** A four-state simulator tells whether the design gives a register a value of its own. */
const POWER_UP = [
  "`ifdef VERILATOR",
  "`define HT_POWER_UP(register, value) register = value;",
  "`else",
  "`define HT_POWER_UP(register, value) if (^register === 1'bx) register = value;",
  "`endif",
];

export function benchText(incident: Incident, parts: BenchParts): string {
  const { rule, message, symptom, run } = incident;
  const { hazard, ending, legal } = parts.conditions;
  const fatal = `$fatal(1, ${stringLiteral(`hdltiming ${rule}: ${message}`)});`;
  const hasEnding = symptom.kind === "waits" && symptom.until !== undefined;
  const body = [
    ...parts.declarations,
    "",
    "reg ht_resetting = 1, ht_waiting = 0, ht_sample = 0, ht_ended = 0, ht_done = 0;",
    `integer ht_cycle = -${run.resetCycles};`,
    ...parts.monitor,
    `wire ht_hazard = ${hazard};`,
    ...(hasEnding ? [`wire ht_ending = ${ending};`] : []),
    "// Low once these inputs break an assumption of the design, as they may if it responds at other times.",
    `wire ht_legal = ${legal};`,
    ...(parts.updates.length > 0 ? block("always @(posedge ht_sample) begin", parts.updates, "end") : []),
    "",
    ...block(
      "task ht_pass(input string reason);",
      ['if (!ht_done) $display("PASS in cycle %0d: %s", ht_cycle, reason);', "ht_done = 1;", "$finish;"],
      "endtask",
    ),
    "",
    "// Inputs change at 2 ns, clocks fall at 5, the design is looked at at 8, and clocks rise at 10.",
    ...block(
      "task ht_step;",
      [
        "#(5 - $time % 10);",
        ...parts.clocks.map(({ target }) => `${target} = 1'b0;`),
        "#3;",
        ...block("if (ht_cycle >= 0 && !ht_done) begin", verdict(incident, fatal), "end"),
        "ht_sample = 1;",
        "#2 ht_sample = 0;",
        ...parts.clocks.map(({ target, ticks }) => `${target} = ${ticks};`),
        "ht_cycle = ht_cycle + 1;",
        "#2;",
        ...parts.releases,
      ],
      "endtask",
    ),
    "",
    ...block(
      "initial begin",
      [
        "#2;",
        ...parts.stimulus,
        ...(symptom.kind === "waits" ? [`if (!ht_done${hasEnding ? " && ht_ended" : ""}) ${fatal}`] : []),
        'ht_pass("the hazard did not show.");',
      ],
      "end",
    ),
  ];
  return [
    comment(`${rule}: ${message}`),
    comment(METHODS[symptom.kind]),
    "`timescale 1ns / 1ps",
    "// verilator lint_off ENUMVALUE",
    ...(parts.stimulus.some((line) => line.startsWith("`HT_POWER_UP")) ? POWER_UP : []),
    ...block(`module ${BENCH_MODULE};`, body, "endmodule"),
    ...(parts.stubs.length > 0 ? ["", "// These have a contract and no source.", ...parts.stubs] : []),
    "",
  ].join("\n");
}

function verdict({ symptom, last }: Incident, fatal: string): string[] {
  const stop = 'ht_pass("the inputs of the trace are no longer legal, so check the design again.");';
  switch (symptom.kind) {
    case "happens":
      return [`if (!ht_legal) ${stop}`, `else if (ht_hazard) ${fatal}`];
    case "differs":
      return [`if (!ht_legal) ${stop}`, `else if (ht_hazard && ht_cycle == ${last}) ${fatal}`];
    case "waits":
      return [
        'if (ht_waiting && !ht_hazard) ht_pass("the wait is over.");',
        `else if (!ht_legal && !ht_waiting) ${stop}`,
        ...(symptom.until ? ["ht_ended = ht_ending;"] : []),
      ];
  }
}
