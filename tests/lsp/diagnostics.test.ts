import fs from "node:fs";
import { describe, expect, it } from "vitest";
import type { Diagnostic } from "vscode-languageserver";
import type { Report } from "../../src/check/result.js";
import { createProject, createRepository } from "../support/project.js";
import { DELAY, DELAY_CONTRACT, DROPS, FAULTY, HOLDS, PIPELINE, REPAIRED } from "./designs.js";
import { startEditor } from "./editor.js";

const some = (diagnostics: Diagnostic[]) => diagnostics.length > 0;
const none = (diagnostics: Diagnostic[]) => diagnostics.length === 0;

describe("diagnostics", () => {
  it("follow the buffer and not the disk, and are those of check", async () => {
    const project = createRepository({ "rtl/beat.sv": REPAIRED });
    const before = fs.readdirSync(project.root, { recursive: true });
    const editor = (await startEditor(project)).open("rtl/beat.sv", REPAIRED);
    expect(await editor.diagnostics("rtl/beat.sv")).toEqual([]);
    const [diagnostic, ...others] = await editor.replace("rtl/beat.sv", HOLDS, DROPS).diagnostics("rtl/beat.sv");
    expect(await editor.replace("rtl/beat.sv", DROPS, HOLDS).diagnostics("rtl/beat.sv")).toEqual([]);
    expect(fs.readdirSync(project.root, { recursive: true })).toEqual(before);
    expect(fs.readFileSync(project.path("rtl/beat.sv"), "utf8")).toBe(REPAIRED);

    const { stdout } = project.write({ "rtl/beat.sv": FAULTY }).run(["check", "--format", "json"]);
    const [finding] = (JSON.parse(stdout) as Report).findings;
    expect(others).toEqual([]);
    expect(diagnostic).toMatchObject({ code: "valid-dropped", source: "hdltiming", severity: 2 });
    expect(diagnostic.message).toBe(`${finding.message}\nhelp: ${finding.help}`);
    expect(diagnostic.range).toEqual({
      start: { line: 13, character: 6 },
      end: { line: 13, character: finding.endColumn - 1 },
    });
    expect(diagnostic.relatedInformation![0]).toMatchObject({
      message: finding.related[0].message,
      location: { uri: editor.uriOf("rtl/beat.sv"), range: { start: { line: finding.related[0].line - 1 } } },
    });
    expect(editor.stderr).toBe("");
  });

  it("cover files that were never saved, and go when those are closed", async () => {
    const editor = await startEditor(createRepository({ ".gitignore": "new\n" }));
    editor.open("new/deep/beat.sv", FAULTY).open("untitled:Untitled-1", PIPELINE, "plaintext");
    expect(await editor.codes("new/deep/beat.sv")).toEqual(["valid-dropped"]);
    expect(await editor.codes("untitled:Untitled-1")).toEqual(["tlv-early-use"]);
    expect(await editor.close("new/deep/beat.sv").diagnostics("new/deep/beat.sv")).toEqual([]);
  });

  it("need no workspace, and keep the editor's own URI, line ends and columns", async () => {
    const editor = await startEditor(createProject({ "my désign/notes.txt": "" }), { initialize: { rootUri: null } });
    const uri = editor.uriOf("my désign/cœur #1.sv").replace("%C3%A9", "%c3%a9");
    editor.open(uri, FAULTY.replace(DROPS, `/* é😀 */ ${DROPS}`).replaceAll("\n", "\r\n"));
    editor.open("untitled:Untitled-2", FAULTY).open("git:/beat.sv?HEAD", FAULTY);
    const [{ range }] = await editor.diagnostics(uri);
    expect(range.start).toEqual({ line: 13, character: 16 });
    expect(DROPS).toContain(editor.documentOf(uri).getText(range));
    expect(await editor.codes("untitled:Untitled-2")).toEqual(["valid-dropped"]);
    expect(editor.published("git:/beat.sv?HEAD")).toEqual([]);
  });

  it("take a workspace that is reached through a link for the real one", async () => {
    const project = createRepository({ "beat.sv": REPAIRED, ".hdltimingrc": "rules: { valid-dropped: note }" });
    const outside = createProject();
    fs.symlinkSync(project.root, outside.path("link"));
    const editor = await startEditor(outside, { initialize: { rootUri: `file://${outside.path("link")}` } });
    expect(await editor.open("link/beat.sv", FAULTY).diagnostics("link/beat.sv")).toMatchObject([{ severity: 3 }]);
  });

  it("obey the config and the baseline, and follow them on disk", async () => {
    const project = createRepository({ "beat.sv": FAULTY, ".hdltimingrc": "rules: { valid-dropped: error }" });
    const editor = await startEditor(project, {
      initialize: {
        workspaceFolders: [{ uri: `file://${project.root}`, name: "it" }],
        capabilities: { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } },
      },
    });
    expect(await editor.open("beat.sv", FAULTY).diagnostics("beat.sv")).toMatchObject([{ severity: 1 }]);
    expect(editor.messages.map(({ method }) => method)).toContain("client/registerCapability");

    project.write({ ".hdltimingrc": "libraries: [beat.sv]" });
    editor.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: editor.uriOf(".hdltimingrc"), type: 2 }] });
    await editor.diagnostics("beat.sv", none);
    project.write({ ".hdltimingrc": "" });
    editor.notify("textDocument/didSave", { textDocument: { uri: editor.uriOf(".hdltimingrc") } });
    expect(await editor.diagnostics("beat.sv", some)).toMatchObject([{ severity: 2 }]);

    expect(project.run(["baseline"]).status).toBe(0);
    expect(await editor.replace("beat.sv", "module", "\nmodule").diagnostics("beat.sv")).toEqual([]);
  });

  it("follow a child that is saved, where the config lists the files", async () => {
    const parent = `module top (input clk, rst, output out_valid, input out_ready);
  heartbeat u (.clk, .rst, .beat_valid(out_valid), .beat_ready(out_ready));
endmodule`;
    const files = { ".hdltimingrc": "filelists: [all.f]", "all.f": "top.sv\n-v beat.sv\n", "top.sv": parent };
    const project = createRepository({ ...files, "beat.sv": REPAIRED });
    const editor = (await startEditor(project)).open("top.sv", parent);
    expect(await editor.diagnostics("top.sv")).toEqual([]);
    project.write({ "beat.sv": FAULTY });
    editor.notify("textDocument/didSave", { textDocument: { uri: editor.uriOf("beat.sv") } });
    expect(await editor.diagnostics("top.sv", some)).toMatchObject([
      { code: "valid-dropped", range: { start: { line: 1 } } },
    ]);
  });

  it("reuse what check has cached, and add nothing to it", async () => {
    const project = createRepository({ "beat.sv": FAULTY });
    project.run(["check"]);
    const cache = project.path(".git/hdltiming-cache");
    const [entry, ...others] = fs.readdirSync(cache);
    // A read marks an entry as in use.
    fs.utimesSync(`${cache}/${entry}`, 0, 0);
    const editor = (await startEditor(project)).open("beat.sv", FAULTY);
    expect(await editor.codes("beat.sv")).toEqual(["valid-dropped"]);
    expect(fs.statSync(`${cache}/${entry}`).mtimeMs).toBeGreaterThan(0);
    expect(await editor.replace("beat.sv", DROPS, HOLDS).codes("beat.sv")).toEqual([]);
    expect(fs.readdirSync(cache)).toEqual([entry, ...others]);
  });

  it("take the flags that say how to read a design", async () => {
    const editor = await startEditor(createProject(), { args: ["-D", "HASTY"] });
    editor.open("beat.sv", FAULTY.replace(DROPS, `\`ifdef HASTY\n${DROPS}\n\`else\n${HOLDS}\n\`endif`));
    expect(await editor.codes("beat.sv")).toEqual(["valid-dropped"]);
  });

  it("follow an unsaved contract, in it and in its module", async () => {
    const editor = await startEditor(createRepository({ "delay.v": DELAY }));
    editor.open("delay.v", DELAY).open("delay.timing.yaml", DELAY_CONTRACT, "yaml");
    expect(await editor.diagnostics("delay.v")).toEqual([]);
    editor.replace("delay.timing.yaml", "y: G+1", "y: G+2");
    expect(await editor.diagnostics("delay.v", some)).toMatchObject([{ severity: 1 }]);
    editor.replace("delay.timing.yaml", "y: G+2", "z: G+1");
    expect(await editor.diagnostics("delay.timing.yaml")).toMatchObject([
      { code: "contract-invalid", range: { start: { line: 7 } } },
    ]);
    await editor.diagnostics("delay.v", none);
  });

  it("show a line that only its user makes faulty, and do not blink", async () => {
    const header = "module beat_logic (input clk, rst, output logic beat_up, input beat_taken);";
    const child = FAULTY.replace(/module[^]*?\);/, header).replaceAll("beat_valid", "beat_up");
    const parent = `module top (input clk, rst, output out_valid, input out_ready);
  beat_logic u (.clk, .rst, .beat_up(out_valid), .beat_taken(out_ready));
endmodule`;
    const editor = await startEditor(createRepository({ "child.sv": child, "top.sv": parent }));
    const [found] = await editor.open("child.sv", child).diagnostics("child.sv", some);
    expect(found).toMatchObject({ code: "valid-dropped", message: expect.stringContaining("out_valid") });
    expect(await editor.replace("child.sv", "module", "\nmodule").codes("child.sv")).toEqual(["valid-dropped"]);
  });

  it("are cleared in a file that is not open, once the module that blames it is closed", async () => {
    const contract = DELAY_CONTRACT.replace("a: G", "b: G");
    const editor = await startEditor(createRepository({ "delay.v": DELAY, "delay.timing.yaml": contract }));
    expect(await editor.open("delay.v", DELAY).codes("delay.timing.yaml")).toEqual(["contract-invalid"]);
    await editor.close("delay.v").diagnostics("delay.timing.yaml", none);
  });

  it("are never those of an earlier text", async () => {
    const editor = (await startEditor(createProject())).open("beat.sv", FAULTY);
    await editor.diagnostics("beat.sv");
    // The pauses straddle the server's own, so that some edits come while it checks.
    for (const [at, pause] of [0, 0, 0, 190, 200, 205, 210, 220, 240, 0].entries()) {
      editor.replace("beat.sv", ...((at % 2 === 0 ? [DROPS, HOLDS] : [HOLDS, DROPS]) as [string, string]));
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
    await editor.diagnostics("beat.sv");
    const published = editor.published("beat.sv");
    expect(published.map(({ diagnostics }) => diagnostics.length)).toEqual(
      published.map(({ version }) => version! % 2),
    );
    expect(published.length).toBeLessThan(11);
  });
});

describe("bad input", () => {
  it("is named where it is half typed", async () => {
    const editor = (await startEditor(createProject())).open("beat.sv", FAULTY.replace("&timer;", "(&timer;"));
    expect(await editor.diagnostics("beat.sv")).toMatchObject([
      { code: "not-analysed", range: { start: { line: 13 } } },
    ]);
    expect(await editor.hover("beat.sv", "^beat_valid")).toBeUndefined();
    expect(await editor.replace("beat.sv", "(&", "&").codes("beat.sv")).toEqual(["valid-dropped"]);
  });

  it.each([
    [".hdltimingrc", "\nrulez: {}\n", "rulez", "rules: {}"],
    ["other.timing.yaml", "modules:\n\tdelay: {}\n", "tab", "version: 1"],
  ])("in %s is shown there and in each file that goes unchecked", async (name, text, cause, mended) => {
    const editor = await startEditor(createRepository({ [name]: text }));
    const message = expect.stringContaining(cause);
    expect(await editor.open("beat.sv", FAULTY).diagnostics(name)).toMatchObject([
      { severity: 1, message, range: { start: { line: 1 } } },
    ]);
    const [unchecked] = await editor.diagnostics("beat.sv");
    expect(unchecked.message).toContain(`this file is not checked: ${name}:2: `);
    expect(await editor.fixes("beat.sv", unchecked)).toEqual([]);
    expect(await editor.hover("beat.sv", "^beat_valid")).toBeUndefined();

    expect(await editor.open(name, mended, "yaml").diagnostics(name)).toEqual([]);
    await editor.diagnostics("beat.sv", ([first]) => first.code === "valid-dropped");
  });

  it("is never run, if it is a config script", async () => {
    const script = 'require("node:fs").writeFileSync(__dirname + "/ran", "");';
    const project = createRepository({ "hdltiming.config.cjs": script, ".config/config.cjs": script });
    const editor = await startEditor(project, { args: ["--config", "hdltiming.config.cjs"] });
    expect((await editor.open("beat.sv", FAULTY).diagnostics("beat.sv"))[0].message).toContain("is a script");
    expect(["ran", ".config/ran"].filter((name) => fs.existsSync(project.path(name)))).toEqual([]);
  });
});
