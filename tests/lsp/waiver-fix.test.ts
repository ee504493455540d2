import { describe, expect, it } from "vitest";
import { createProject } from "../support/project.js";
import { DELAY, DELAY_CONTRACT, FAULTY, PIPELINE } from "./designs.js";
import { startEditor } from "./editor.js";

const REASON = "-- TODO: say why this is safe";

describe("the quick fix", () => {
  it.each([
    ["beat.sv", FAULTY, `\n      // hdltiming: allow valid-dropped ${REASON}\n      beat_valid <= &`],
    [
      "tabs and CRLF.sv",
      FAULTY.replaceAll("  ", "\t").replaceAll("\n", "\r\n"),
      `\r\n\t\t\t// hdltiming: allow valid-dropped ${REASON}\r\n\t\t\tbeat_valid <= &`,
    ],
    ["pipeline.tlv", PIPELINE, `\n         // hdltiming: allow tlv-early-use ${REASON}\n!        $sum`],
    [
      "delay.timing.yaml",
      DELAY_CONTRACT.replace("a: G", "b: G"),
      `\n      # hdltiming: allow contract-invalid ${REASON}\n      b: G`,
    ],
  ])("waives a finding in %s", async (name, text, expected) => {
    const editor = (await startEditor(createProject({ "delay.v": DELAY }))).open(name, text);
    const [diagnostic] = await editor.diagnostics(name);
    const [fix, ...others] = await editor.fixes(name, diagnostic);
    expect(others).toEqual([]);
    expect(fix).toMatchObject({ kind: "quickfix", diagnostics: [diagnostic] });
    expect(await editor.apply(name, fix).diagnostics(name)).toEqual([]);
    expect(editor.documentOf(name).getText()).toContain(expected);
  });

  it("is not offered where it would do nothing, or harm", async () => {
    const editor = await startEditor(createProject());
    editor.open("old.tlv", PIPELINE.replace("1d", "1a"));
    editor.open("delay.v", DELAY.replace("  always", "  // hdltiming: allow valid-dropped\n  always"));
    expect(await editor.codes("delay.v")).toEqual(["unused-waiver"]);
    for (const name of ["old.tlv", "delay.v"])
      expect(await editor.fixes(name, (await editor.diagnostics(name))[0])).toEqual([]);

    const [moved] = await editor.open("beat.sv", FAULTY).diagnostics("beat.sv");
    expect(await editor.replace("beat.sv", "module", "\nmodule").fixes("beat.sv", moved)).toEqual([]);
  });
});
