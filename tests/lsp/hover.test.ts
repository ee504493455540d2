import { describe, expect, it } from "vitest";
import { createProject } from "../support/project.js";
import { SCALER } from "../support/reports.js";
import { DELAY, DELAY_CONTRACT, DROPS, FAULTY, HOLDS, PIPELINE } from "./designs.js";
import { startEditor } from "./editor.js";

const TOP = `module top (input clk, input start, input [7:0] x, output [7:0] first, second);
  // x is only a word here
  delay by_name (.clk, .go(start), .a(x), .y(first));
  delay by_place (clk, start, x, second);
endmodule
`;

describe("a hover", () => {
  it("gives a port's window and its contract, also at a connection", async () => {
    const editor = await startEditor(createProject({ "delay.v": DELAY, "delay.timing.yaml": DELAY_CONTRACT }));
    await editor.open("delay.v", DELAY).open("top.sv", TOP).diagnostics("delay.v");
    const y = [
      "`y`: output of `delay`",
      "",
      "- Window `G+1`: live in that one cycle.",
      "- From the contract at `delay.timing.yaml:8`.",
    ].join("\n");
    expect(await editor.hover("delay.v", "^y <= a")).toContain(y);
    expect(await editor.hover("top.sv", ".^y(")).toContain(y);
    expect(await editor.hover("top.sv", "x, sec^ond)")).toContain(
      `\`second\`: output of \`top\`\n\n- In no channel or window.\n\n${y}`,
    );
    expect(await editor.hover("top.sv", ".g^o(")).toContain("Starts the event `G`");
    expect(await editor.hover("delay.v", "posedge ^clk")).toContain("A clock.");
    expect(await editor.hover("top.sv", "// ^x is")).toBeUndefined();
    expect(await editor.hover("top.sv", "^by_name")).toBeUndefined();

    editor.open("delay.timing.yaml", DELAY_CONTRACT.replace("y: G+1", "y: [G+1, next]"), "yaml");
    expect(await editor.hover("delay.v", "^y <= a")).toContain("Window `[G+1, next]`");
  });

  it("gives a port's role in a channel, and tells a bus from a guess", async () => {
    const stream = `module pass (input clk, input s_axis_tvalid, output s_axis_tready, input [7:0] s_axis_tdata);
  assign s_axis_tready = 1;
endmodule`;
    const editor = (await startEditor(createProject())).open("beat.sv", FAULTY).open("pass.sv", stream);
    expect(await editor.hover("beat.sv", "beat_va^lid <=")).toMatch(
      /The valid of the outgoing channel `beat`: once high, it stays high until the handshake with `beat_ready`.\n- Guessed from names/,
    );
    expect(await editor.hover("beat.sv", "^rst")).toContain("A reset, active high.");
    expect(await editor.hover("pass.sv", "^s_axis_tready =")).toContain("The ready of the incoming channel `s_axis`");
    expect(await editor.hover("pass.sv", "^s_axis_tdata")).toMatch(/Payload of .*\n- From a standard bus: the AXI/);
  });

  it("gives a module's checks on its name, also at an instance, and never those of an older text", async () => {
    const user = "module user (input clk, rst, heartbeat);\n  heartbeat u (.clk, .rst(heartbeat));\nendmodule\n";
    const editor = await startEditor(createProject({ "beat.sv": FAULTY }));
    await editor.open("user.sv", user).diagnostics("user.sv");
    expect(await editor.hover("user.sv", "^heartbeat u")).toContain("Its checks are shown while its file is open.");
    expect(await editor.hover("user.sv", "module ^user")).toContain("It has no check");
    expect(await editor.hover("user.sv", "(^heartbeat)")).toMatch(/^`heartbeat`: input of `user`/);

    await editor.open("beat.sv", FAULTY).diagnostics("beat.sv");
    const own = await editor.hover("beat.sv", "module ^heartbeat");
    expect(own).toContain("**violated** valid-dropped of `beat");
    expect(await editor.hover("user.sv", "^heartbeat u")).toBe(own);

    editor.replace("beat.sv", DROPS, HOLDS);
    expect(await editor.hover("beat.sv", "module ^heartbeat")).not.toContain("violated");
    await editor.diagnostics("beat.sv");
    expect(await editor.hover("beat.sv", "beat_va^lid <=")).toContain("**proved** valid-dropped of `beat");
  });

  it("gives on a port the proofs that assume something of it", async () => {
    const editor = (await startEditor(createProject())).open("scaler.sv", SCALER);
    await editor.diagnostics("scaler.sv");
    expect(await editor.hover("scaler.sv", "+ ^gain")).toMatch(
      /Assumed of it:\n\n- `gain` .* \(guessed, `scaler.sv:3`\)\. Needed to prove value-unstable of `m_data`/,
    );
    expect(await editor.hover("scaler.sv", "] ^m_data")).toMatch(
      /\*\*proved\*\* value-unstable of `m_data`; assumes A1/,
    );
  });

  it("gives at a connection the parent's checks of it", async () => {
    const top = `module top (input clk, rst_n, go, m_ready, output m_valid, output [7:0] m_data);
  logic tick;
  always_ff @(posedge clk) tick <= rst_n && !tick;
  scaler u (.clk, .rst_n, .s_valid(tick), .s_ready(), .s_data(8'd1), .gain(8'd2), .m_valid, .m_ready, .m_data);
endmodule`;
    const editor = (await startEditor(createProject({ "scaler.sv": SCALER }))).open("top.sv", top);
    await editor.diagnostics("top.sv");
    expect(await editor.hover("top.sv", ".^s_valid(")).toMatch(
      /Checks of this connection in `top`:\n\n- \*\*\w+\*\* valid-dropped of `u.s_valid`/,
    );
  });

  it("tells the members of a struct and of an interface apart", async () => {
    const text = `typedef struct packed { logic valid; logic [7:0] data; } job_t;
interface link; logic valid, ready; modport sender (output valid, input ready); endinterface
module both (input clk, input job_t job, output job_ready, link.sender out);
  assign out.valid = job.valid && job.data[0];
  assign job_ready = out.ready;
endmodule`;
    const editor = (await startEditor(createProject())).open("both.sv", text);
    const [whole, member] = [await editor.hover("both.sv", "^job.data"), await editor.hover("both.sv", "job.^data")];
    expect(whole).toContain("`job.valid`: the valid of");
    expect(whole).toMatch(/the valid of[^]*payload of/);
    expect(member).toContain("Payload of the incoming channel");
    expect(member).not.toContain("the valid of");
    expect(await editor.hover("both.sv", "out.^ready")).toContain("The ready of the outgoing channel `out`");
  });

  it("keeps an escaped name as text", async () => {
    const editor = await startEditor(createProject());
    editor.open("odd.v", "module odd (input \\<b>[x](y) , output q);\n  assign q = \\<b>[x](y) ;\nendmodule\n");
    expect(await editor.hover("odd.v", "= \\<^b>")).toMatch(/^`<b>\[x\]\(y\)`: input of `odd`/);
  });

  it("gives a pipesignal's stages and its when condition", async () => {
    const editor = (await startEditor(createProject())).open("pipeline.tlv", PIPELINE);
    expect((await editor.hover("pipeline.tlv", "? $dou^bled"))?.split("\n")).toEqual([
      "`|pipe$doubled`: pipesignal",
      "",
      "- Assigned in `@1`.",
      "- Assigned under the when condition `?$valid`.",
      "- Used in `@3`.",
      "- Here it is read in `@3`, 2 cycles after it is assigned.",
    ]);
    expect(await editor.hover("pipeline.tlv", "+ ^$late")).toMatch(/Used in `@2`, `@4`.\n.* 1 cycle before it/);
    expect(await editor.hover("pipeline.tlv", "*^out =")).toContain("`out`: output of `pipeline`");
  });
});
