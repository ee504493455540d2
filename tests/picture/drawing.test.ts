import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { fitted } from "../../src/picture/fit.js";
import { RENDERERS } from "../../src/picture/formats.js";
import type { Picture } from "../../src/picture/model.js";
import { packagePath } from "../../src/source/package-root.js";
import { edited } from "../support/analyse.js";
import { createProject } from "../support/project.js";
import { draw, edgesOf, FIFO, MAC, MACHINE, sectionOf } from "./support.js";

/** The texts of an SVG. It fails on anything but balanced elements of ours, quoted attributes and escaped text. */
function textsIn(svg: string): string[] {
  const token =
    /<(\/?)(svg|title|style|defs|marker|g|rect|path|text)(?: [\w-]+="[^"<&]*")*(\/?)>|((?:[^<>&]|&#\d+;)+)/gy;
  const open: string[] = [];
  const texts: string[] = [];
  let length = 0;
  for (const [all, closes, name, isEmpty, text] of svg.matchAll(token)) {
    length += all.length;
    if (text && open.at(-1) === "text")
      texts.push(text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code))));
    else if (closes) expect(open.pop()).toBe(name);
    else if (name && !isEmpty) open.push(name);
  }
  expect(svg.slice(length)).toBe("");
  expect(open).toEqual([]);
  expect(svg).not.toMatch(/NaN|Infinity|undefined/);
  return texts;
}

describe("the drawings", () => {
  it.each([
    [FIFO, ["s_axis valid", "waits for", "write mem", "≥ 1 cycle", "head"]],
    [MAC, ["t+3", "product", "3 cycles from a, b; 1 cycle from c"]],
    [MACHINE, ["reset release", "SEND", "start"]],
    ["module top; endmodule", ["top"]],
  ])("are well-formed SVG with the model's words (%#)", (source, words) => {
    expect(textsIn(RENDERERS.svg(draw(source)))).toEqual(expect.arrayContaining(words));
  });

  it("keep names as text", () => {
    const name = '</text><a>&lt;"\\N';
    const picture = draw(FIFO.replaceAll("head", () => `\\${name} `));
    expect(textsIn(RENDERERS.svg(picture))).toEqual(expect.arrayContaining([name, `write ${name}`]));
    expect(RENDERERS.dot(picture)).toContain(String.raw`label="write </text><a>&amp;lt;\"\\N\nwhen load"`);
    expect(sectionOf(JSON.parse(RENDERERS.json(picture)) as Picture, "channels").bars.at(-1)?.name).toBe(name);
  });

  it("have edges and bars in DOT, dashed where they are the contract's", () => {
    const dot = RENDERERS.dot(draw(FIFO));
    expect(dot).toContain(String.raw`"0.offer0" -> "0.transfer1" [label="waits for\ns_axis_tready", style=dashed`);
    expect(dot).toContain(String.raw`"0.write0" -> "0.write1" [label="≥ 1 cycle", style=solid`);
    expect(dot).toContain(String.raw`on loan from m_axis valid through m_axis transfer\l  head\l`);
  });

  it("skip the middle of a deep pipeline, and say so", () => {
    const picture = draw(`module top(input clk, input [7:0] x, output [7:0] y);
      logic [7:0] q [40];
      always_ff @(posedge clk) begin q[0] <= x; for (int i = 1; i < 40; i++) q[i] <= q[i-1]; end
      assign y = q[39];
    endmodule`);
    const [section] = fitted(picture).sections;
    expect(picture.sections[0].events).toHaveLength(41);
    expect(edgesOf(section)).toContain("t+6 -> t+38: 32 cycles (design)");
    expect(section.notes.join()).toContain("Left out: 31 events, 31 bars");
  });

  it("fold a long chain of children into one edge with the sum of their delays", () => {
    const ports = FIFO.slice(0, FIFO.indexOf(";") + 1);
    const parent = `${ports} logic [20:0] v, r; logic [20:0][7:0] d;
      assign {v[0], s_axis_tready, d[0]} = {s_axis_tvalid, r[0], s_axis_tdata};
      assign {m_axis_tvalid, r[20], m_axis_tdata} = {v[20], m_axis_tready, d[20]};
      for (genvar i = 0; i < 20; i++) fifo u(clk, rst, v[i], r[i], d[i], v[i+1], r[i+1], d[i+1]); endmodule`;
    const section = sectionOf(fitted(draw(edited(FIFO, "module top", "module fifo") + parent)), "channels");
    expect(edgesOf(section)).toContain("s_axis valid -> m_axis valid: ≥ 40 cycles (design)");
    expect(section.notes.join()).toContain("38 events at children");
  });
});

describe("the graph command", () => {
  it("takes -G without --top, and its format from the output's name", () => {
    const project = createProject({ "top.sv": MACHINE });
    expect(project.run(["graph", "top", "-G", "RETRIES=2", "--output", "top.json"])).toEqual({
      status: 0,
      stdout: "",
      stderr: "",
    });
    const picture = JSON.parse(fs.readFileSync(project.path("top.json"), "utf8")) as Picture;
    expect(picture).toMatchObject({ version: 1, module: "top", parameters: { RETRIES: "2" } });
    expect(edgesOf(picture.sections[0])).toContain("RETRY -> SEND: 1 cycle (design)");
  });

  it("says when there is nothing to draw, and when a name is wrong", () => {
    const project = createProject({ "wires.sv": "module wires(input a, output y); assign y = a; endmodule" });
    expect(project.run(["graph", "wires"])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("nothing to draw") as string,
    });
    expect(project.run(["graph", "wirs"])).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("`wires`") as string,
    });
  });

  it("draws the picture in the docs", () => {
    const read = (path: string) => fs.readFileSync(packagePath(path), "utf8");
    const project = createProject({ "examples/byte_packer.sv": read("examples/byte_packer.sv") });
    expect(project.run(["graph", "byte_packer"]).stdout).toBe(read("docs/graph.svg"));
  });
});
