import type { AssumptionRecord, CheckResult, Finding, Location, ModuleResult, Report } from "../../src/check/result.js";

export const port: Location = {
  file: "rtl/stage.sv",
  line: 6,
  column: 22,
  endColumn: 28,
  source: "  output logic [7:0] m_data",
};

export function finding(changes: Partial<Finding> = {}): Finding {
  return {
    rule: "value-unstable",
    level: "error",
    module: "stage",
    subject: "m_data",
    message: "`m_data` changes in cycle 3, while `m_valid` is high and `m_ready` is low.",
    file: "rtl/stage.sv",
    line: 14,
    column: 7,
    endColumn: 13,
    source: "      data_q <= s_data;",
    label: "written here, while channel `m` is stalled",
    help: "write `data_q` only when `!m_valid || m_ready`.",
    fingerprint: "5f1c",
    related: [],
    trace: {
      cycles: 4,
      signals: { m_valid: ["0", "0", "1", "1"], m_ready: ["0", "0", "0", "0"], m_data: [".", ".", "00", "01"] },
      widths: { m_valid: 1, m_ready: 1, m_data: 8 },
      steps: [
        { ...port, cycle: 2, message: "`m_valid` rises" },
        { ...port, cycle: 3, message: "`m_data` changes" },
      ],
    },
    ...changes,
  };
}

export function moduleResult(changes: Partial<ModuleResult> = {}): ModuleResult {
  const checks = { proved: 3, violated: 1, bounded: 0, withheld: 0 };
  return {
    name: "stage",
    file: "rtl/stage.sv",
    line: 1,
    status: "analysed",
    checks,
    results: [],
    bounds: [],
    channels: ["m"],
    channelSignals: [],
    parameterSets: [{}],
    ...changes,
  };
}

export function report(findings: Finding[], modules = [moduleResult()]): Report {
  return { version: 1, findings, modules };
}

export function stable(subject: string, changes: Partial<AssumptionRecord> = {}): AssumptionRecord {
  const text = `\`${subject}\` never changes`;
  return { kind: "stable", subject, text, isGuessed: true, file: "rtl/stage.sv", line: 3, ...changes };
}

export function checkResult(changes: Partial<CheckResult> = {}): CheckResult {
  return { rule: "value-unstable", subject: "m_data", verdict: "proved", parameters: {}, assumptions: [], ...changes };
}

/** A module whose counts are those of its results. */
export function moduleWith(results: CheckResult[], changes: Partial<ModuleResult> = {}): ModuleResult {
  const checks: ModuleResult["checks"] = { proved: 0, violated: 0, bounded: 0, withheld: 0 };
  for (const { verdict } of results) checks[verdict] = (checks[verdict] ?? 0) + 1;
  return moduleResult({ checks, results, ...changes });
}

const WIDE = { W: "64", DEPTH: "2" };
const LEGAL = stable("mode", {
  kind: "assume",
  text: "`mode != 3` holds",
  isGuessed: false,
  file: "stage.timing.yaml",
});

/** It has one of everything that a result can hold. */
export const FULL_MODULE = moduleWith(
  [
    ...[{}, WIDE].flatMap((parameters) => [
      checkResult({ rule: "valid-dropped", subject: "m", parameters }),
      checkResult({ parameters, assumptions: [LEGAL, stable("gain")] }),
    ]),
    checkResult({ rule: "deadlock", subject: "s, m", verdict: "bounded", cycles: 12, parameters: WIDE }),
    checkResult({ rule: "deadlock", subject: "s, m", reduced: "4 requests wait at most" }),
    checkResult({ rule: "ready-late", subject: "s", verdict: "vacuous", reason: "`s_valid` never waits" }),
    checkResult({ subject: "q", instance: "u_skid", verdict: "withheld", reason: "`rom` has no source" }),
  ],
  {
    parameterSets: [{}, WIDE],
    clocks: ["clk"],
    resets: [{ name: "rst_n", activeLow: true }],
    channels: ["s", "m"],
    channelSignals: [
      { name: "s", direction: "in", basis: "guess", valid: "s_valid", payload: [] },
      {
        name: "m",
        direction: "out",
        basis: "contract",
        valid: "m_valid",
        ready: "m_ready",
        payload: ["m_data", "m_last"],
      },
    ],
    exemptions: [{ ...stable("m_last", { text: "it passes straight through" }), rules: ["value-unstable"] }],
    rulesOff: ["starvation"],
    unreached: [{ kind: "ifdef", condition: "`ifdef FAST", file: "rtl/stage.sv", line: 20 }],
  },
);

/** Its payload is stable only while `gain` is. */
export const SCALER = `module scaler (
  input  logic clk, rst_n, s_valid, m_ready,
  input  logic [7:0] s_data, gain,
  output logic s_ready, m_valid,
  output logic [7:0] m_data
);
  logic [7:0] data_q;
  assign s_ready = !m_valid || m_ready;
\`ifdef BYPASS
  assign m_data = data_q;
\`else
  assign m_data = data_q + gain;
\`endif
  always_ff @(posedge clk)
    if (!rst_n) m_valid <= 1'b0;
    else if (s_ready) begin
      m_valid <= s_valid;
      data_q <= s_data;
    end
endmodule
`;
