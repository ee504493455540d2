import { describe, expect, it } from "vitest";
import { createProject } from "../support/project.js";
import { DELAY, DELAY_CONTRACT, FAULTY, PIPELINE } from "./designs.js";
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
