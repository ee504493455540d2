import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { createProject } from "../support/project.js";
import { FAULTY } from "./designs.js";
import { Editor, startEditor } from "./editor.js";

describe("the server", () => {
  it("ends with 0 after a shutdown, even while it checks", async () => {
    const editor = await startEditor(createProject(), { args: ["--stdio", `--clientProcessId=${process.pid}`] });
    await editor.open("beat.sv", FAULTY).diagnostics("beat.sv");
    expect(await editor.replace("beat.sv", "&timer", "|timer").request("shutdown")).toBeNull();
    editor.notify("exit");
    expect([await editor.exited, editor.stderr]).toEqual([0, ""]);
  });

  it("ends with 1 if its editor goes without one", async () => {
    const closed = await startEditor(createProject());
    closed.server.stdin.end();
    const gone = spawnSync(process.execPath, ["-e", ""]).pid;
    const orphan = new Editor(createProject(), { args: ["--clientProcessId", String(gone)] });
    expect([await closed.exited, await orphan.exited]).toEqual([1, 1]);
  });

  it("goes on after messages that it cannot use", async () => {
    const editor = await startEditor(createProject());
    editor.server.stdin.write("Content-Length: 5\r\n\r\n{oops");
    await expect(editor.request("textDocument/rename", {})).rejects.toThrow("Unhandled method");
    await expect(editor.request("textDocument/hover", {})).rejects.toThrow();
    editor.open("beat.sv", FAULTY);
    const beyond = { textDocument: { uri: editor.uriOf("beat.sv") }, position: { line: 999, character: 0 } };
    expect(await editor.request("textDocument/hover", beyond)).toBeNull();
    expect(await editor.codes("beat.sv")).toEqual(["valid-dropped"]);
  });

  it("says so when the analysis runs out of memory, and checks the next edit", async () => {
    const editor = await startEditor(createProject(), { env: { NODE_OPTIONS: "--max-old-space-size=48" } });
    const bulk = `wire [7:0] w = ${"timer + ".repeat(1_000_000)}0;`;
    editor.open("beat.sv", FAULTY.replace("endmodule", `${bulk}endmodule`));
    const { params } = await editor.until(() => editor.messages.find(({ method }) => method === "window/showMessage"));
    expect(params).toMatchObject({ type: 1, message: expect.stringContaining("ran out of memory") });
    expect(await editor.replace("beat.sv", bulk, "").codes("beat.sv")).toEqual(["valid-dropped"]);
  });
});
