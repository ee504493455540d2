import { describe, expect, test } from "vitest";
import { promisesAnything } from "../../src/contract/bind.js";
import { ContractBook } from "../../src/contract/contract-book.js";
import { SourceFile } from "../../src/source/source-file.js";
import { analyse, edited, expectMarked, expectProved, expectQuiet } from "../support/analyse.js";
import { contractFor, faultyStage, stage } from "../support/designs.js";
import { inputErrorOf } from "../support/input-error.js";
import { elaborate } from "../verilog/elaborate/support.js";

const under = (source: string, entry: string) => ({ "top.sv": source, "top.timing.yaml": contractFor("top", entry) });

/** No name tells its channel. It withdraws its offer when `drop` is high. */
const SENDER = `module top #(WIDTH = 4) (input clk, rst, stall, drop, input [3:0] cfg_base,
  output logic have, output [WIDTH-1:0] word);
  always_ff @(posedge clk) have <= !rst && (!have || (stall && !drop)); // expect: valid-dropped
  assign word = cfg_base;
endmodule`;

const channel = (more = "") => `channels:\n  out: { valid: have, ready: "!stall", data: [word]${more} }`;

describe("keys", () => {
  test("valid, ready and data declare a channel whose findings are errors", () => {
    expect(expectQuiet(SENDER).modules[0].channels).toEqual([]);
    const [finding] = expectMarked(under(SENDER, channel())).findings;
    expect(finding.level).toBe("error");
    expect(finding.related).toContainEqual(expect.objectContaining({ file: "top.timing.yaml", line: 5 }));
  });

  test.each([
    ["hold", channel(", hold: false")],
    ["cancel", channel(", cancel: drop")],
    ["assume", `${channel()}\nassume: ["!drop"]`],
  ])("%s excuses a withdrawal", (_, entry) => {
    expectProved(under(SENDER, entry));
  });

  test("cancel excuses nothing else", () => {
    expectMarked(under(SENDER, channel(', cancel: "drop && !stall"')));
  });

  test.each(["cfg_base", '"cfg_*"', '"cfg_base[2]"'])("ports: %s may be free", (port) => {
    const { findings } = analyse(under(SENDER, `${channel()}\nassume: ["!drop"]\nports: { ${port}: free }`));
    expect(findings).toMatchObject([{ rule: "value-unstable", subject: "word" }]);
  });

  test("ports: a stable input is no longer payload", () => {
    const source = stage({ name: "top", load: "s_tvalid" });
    expectMarked(source);
    expectProved(under(source, "ports: { s_tdata: stable }"));
  });

  test("ports: a flush that is mentioned is no longer held off", () => {
    const source = edited(SENDER, "(!have || (stall && !drop))", "!flush && (!have || stall)").replace(
      "drop,",
      "flush,",
    );
    expectProved(under(source, channel()));
    expectMarked(under(source, `${channel()}\nports: { flush: free }`));
  });

  test("protocol and prefix turn a guess into a duty", () => {
    const source = edited(faultyStage("top"), "_t", "_");
    expect(expectMarked(source).findings).toMatchObject([{ level: "warning" }]);
    const protocols = `protocols:
  link:
    requester: [valid, data]
    responder: [ready]
    channels: { link: { valid: valid, ready: ready, data: [data] } }`;
    const { findings } = expectMarked({
      ...under(source, "channels: { m: { protocol: link, prefix: m_ } }"),
      "link.timing.yaml": `version: 1\n${protocols}`,
    });
    expect(findings).toMatchObject([{ level: "error" }]);
  });

  test("hold relaxes a standard bus", () => {
    expectProved(under(faultyStage("top"), "channels: { m: { protocol: axi-stream, prefix: m_, hold: false } }"));
  });

  test("reset names an input whose use does not give it away", () => {
    const source = `module top (input clk, run, m_ready, output logic m_valid);
      always_ff @(posedge clk) if (run) m_valid <= !(m_valid && m_ready); // expect: valid-not-reset
    endmodule`;
    expectProved(source);
    expectMarked(under(source, 'reset: "!run"'));
  });

  test("clock names the clock behind a gate", () => {
    const source = `module top (input beat, enable, m_ready, output logic m_valid);
      wire gated = beat & enable;
      always_ff @(posedge gated) m_valid <= !m_valid; // expect: valid-dropped
    endmodule`;
    expectMarked(under(source, "clock: beat"));
  });
});

describe("contract-invalid", () => {
  const here = " # expect: contract-invalid";
  const out = (keys: string) => `channels:\n  out: { ${keys} }${here}`;

  test.each([
    [out("valid: hav"), "has no signal or parameter `hav`", "did you mean `have`?"],
    [out("valid: have, ready: stal"), "has no signal or parameter `stal`", "did you mean `stall`?"],
    [out("valid: have, data: [wrd]"), "has no signal or parameter `wrd`", "did you mean `word`?"],
    [out("valid: have, cancel: dorp"), "has no signal or parameter `dorp`", "did you mean `drop`?"],
    [out('valid: "have &&"'), "cannot be read", "expression"],
    [out('valid: have, data: ["word + 1"]'), "is not a port", "name a port"],
    [out("ready: stall"), "neither `valid` nor `protocol`", "one of them"],
    [out("valid: have, prefix: m_"), "a `prefix` but no `protocol`", "remove the prefix"],
    [out("valid: have, data: [cfg_base]"), "opposite directions", "the way of valid"],
    [out('valid: have, ready: "word[0]"'), "the same direction", "name the ready"],
    [out("protocol: axi4, valid: have"), "both `protocol` and `valid`", "keep one"],
    [out("protocol: axi-steam"), "no protocol `axi-steam`", "did you mean `axi-stream`?"],
    [out("protocol: axi4, prefix: m_"), "no AXI4 ports start with `m_`", "`prefix`"],
    [`ports:\n  cfg_bse: free${here}`, "has no signal or parameter `cfg_bse`", "did you mean `cfg_base`?"],
    [`ports:\n  "dbg_*": free${here}`, "matches `dbg_*`", "pattern"],
    [`ports:\n  drop: fre${here}`, "no event or channel `fre`", "did you mean `free`?"],
    [`clock: clck${here}`, "has no signal or parameter `clck`", "did you mean `clk`?"],
    [`clock: have${here}`, "is not one input bit", "input port"],
    [`reset: "rst || drop"${here}`, "is not one input bit", "input port"],
    [`assume:\n  - "!stall"\n  - "!drp"${here}`, "has no signal or parameter `drp`", "did you mean `drop`?"],
    [`params:\n  - { WIDTH: 2 }\n  - { WIDHT: 3 }${here}`, "`WIDHT`", "did you mean `WIDTH`?"],
    [`${channel(", hold: false")}\nassume: [stall]${here}`, "can never complete a handshake", "weaken"],
    [`${channel()}\nassume: [drop, "!drop"]${here}`, "can never complete a handshake", "weaken"],
  ])("%j", (entry, message, help) => {
    const { findings } = expectMarked(under(edited(SENDER, " // expect: valid-dropped", ""), entry));
    expect(findings).toMatchObject([
      { level: "error", message: expect.stringContaining(message), help: expect.stringContaining(help) },
    ]);
  });

  test("a module that does not exist", () => {
    const { findings } = analyse({ "stage.sv": stage(), "a.timing.yml": contractFor("stag", "clock: clk") });
    expect(findings).toMatchObject([
      { rule: "contract-invalid", file: "a.timing.yml", line: 3, help: "did you mean `stage`?" },
    ]);
  });

  test("the module is not judged under half a contract", () => {
    const { findings, modules } = analyse(under(faultyStage("top"), "ports: { nothing: free }"));
    expect(findings.map(({ rule }) => rule)).toEqual(["contract-invalid"]);
    expect(modules).toMatchObject([{ status: "partial", checks: { proved: 0 } }]);
  });

  test("a channel that is dead without the assumptions is not their fault", () => {
    const source = "module top (input stall, mode, output have, word); assign have = 0, word = 0; endmodule";
    const [{ results }] = expectQuiet(under(source, `${channel()}\nassume: [mode]`)).modules;
    expect(results.find(({ rule }) => rule === "valid-dropped")).toMatchObject({ verdict: "vacuous", assumptions: [] });
  });
});

describe("a name that every JavaScript object has is a name like any other", () => {
  test("for a payload", () => {
    expectMarked(under(edited(SENDER, "word", "valueOf"), edited(channel(", strobes: {}"), "word", "valueOf")));
  });

  test("for a black box's parameter", () => {
    expectQuiet({
      "top.sv": "module top (input clk, go, output done); core #(.valueOf(1)) u (.clk, .go, .done); endmodule",
      "core.timing.yaml": contractFor("core", "outputs: [done]"),
    });
  });
});

test("a contract that is added to a book reaches the modules that wrap it", () => {
  const top = elaborate(`module inner (input a); endmodule
    module middle (input a); inner u (a); endmodule
    module top (input a); middle u (a); endmodule`);
  const book = new ContractBook([]);
  const added = new SourceFile("inner.timing.yaml", contractFor("inner", "ports: { a: stable }"));
  expect(promisesAnything(top, book)).toBe(false);
  expect(promisesAnything(top, book.including(added))).toBe(true);
  expect(promisesAnything(top, book)).toBe(false);
});

describe("a contract that does not load ends the run", () => {
  test.each([
    ["chanels: {}", /^top.timing.yaml:4: .*`chanels`.*did you mean `channels`\?/],
    ["channels:\n  out: { valid: have, hold: sometimes }", /^top.timing.yaml:5: .*hold/],
    ["clock: clk\nclock: rst", /^top.timing.yaml:5: /],
  ])("%j", (entry, error) => {
    expect(inputErrorOf(() => analyse(under(SENDER, entry)))).toMatch(error);
  });

  test("a second contract for one module", () => {
    const sources = { ...under(SENDER, "clock: clk"), "z.timing.yaml": contractFor("top", "reset: rst") };
    expect(inputErrorOf(() => analyse(sources))).toMatch(/^z.timing.yaml:3: .*already described at.*top.timing.yaml:3/);
  });
});
