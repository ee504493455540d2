import { readFileSync } from "node:fs";
import { afterEach, describe, expect, test } from "vitest";
import { check } from "../../src/api/api.js";
import type { Report } from "../../src/check/result.js";
import { naming, useNaming } from "../../src/contract/conventions.js";
import { wordsOf } from "../../src/contract/port-names.js";
import { packagePath } from "../../src/source/package-root.js";
import { startEditor } from "../lsp/editor.js";
import { analyse } from "../support/analyse.js";
import { contractOfPorts } from "../support/bound-contract.js";
import { createProject, createRepository } from "../support/project.js";

/** It withdraws its offers, under names that nothing knows. */
const sender = (name = "top") => `module ${name} (input clk, rst, tx_accept, output logic tx_put);
  always_ff @(posedge clk) tx_put <= !rst && !tx_put;
endmodule`;
const HANDSHAKES = { handshakes: [{ title: "put/accept", valid: ["put"], ready: ["accept"] }] };
const CONFIG = JSON.stringify({ naming: HANDSHAKES });
const rulesOf = ({ findings }: Report) => findings.map(({ rule }) => rule);

afterEach(() => useNaming());

test("the config's schema takes each list and pattern", () => {
  const schema = JSON.parse(readFileSync(packagePath("contracts/schemas/config.schema.json"), "utf8"));
  const { properties } = schema.properties.naming;
  expect([...Object.keys(properties), "protocols", "vendors"].sort()).toEqual(Object.keys(naming()).sort());
  for (const key of Object.keys(properties))
    expect(properties[key].$ref === "#/definitions/patterns", key).toBe(typeof naming()[key] === "string");
});

test("words and patterns are added to ours", () => {
  useNaming({ statusWords: ["backlog"], reset: ["^init$", "^boot$"], activeLow: "_x$" });
  const { channels, resets } = contractOfPorts(
    "input init_x, boot, rst_n, tx_ready, output tx_valid, tx_data, tx_backlog, tx_count",
  );
  expect(channels[0].data.map(({ name }) => name)).toEqual(["tx_data"]);
  expect(resets.map(({ port, activeLow }) => (activeLow ? "!" : "") + port.name)).toEqual([
    "!init_x",
    "boot",
    "!rst_n",
  ]);
});

test("a convention is found among the fields of a struct", () => {
  useNaming(HANDSHAKES);
  const before = "typedef struct packed { logic put; logic [3:0] data; } tx_t;";
  expect(contractOfPorts("output tx_t tx, input tx_accept", { before }).channels).toMatchObject([{ name: "tx" }]);
});

test("additions do not outlast their run", () => {
  expect(wordsOf("xvalid")).toEqual(["xvalid"]);
  expect(rulesOf(analyse(sender(), { naming: { ...HANDSHAKES, fusedPrefixes: ["x"] } }))).toEqual(["valid-dropped"]);
  expect(wordsOf("xvalid")).toEqual(["x", "valid"]);
  expect(rulesOf(analyse(sender()))).toEqual([]);
  expect(wordsOf("xvalid")).toEqual(["xvalid"]);
});

describe("the config's naming", () => {
  const reportOf = (project, ...flags: string[]) =>
    JSON.parse(project.run(["check", "--format", "json", ...flags]).stdout);

  test("reaches every thread, and the cache tells it apart", () => {
    const project = createRepository(Object.fromEntries(["a", "b", "c"].map((name) => [`${name}.sv`, sender(name)])));
    expect(rulesOf(reportOf(project))).toEqual([]);
    expect(rulesOf(reportOf(project.write({ ".hdltimingrc": CONFIG }), "--jobs", "3"))).toHaveLength(3);
    expect(rulesOf(reportOf(project.write({ ".hdltimingrc": "" })))).toEqual([]);
  });

  test("affects every module when it is staged", () => {
    const project = createRepository({ "top.sv": sender() }).commit().stage({ ".hdltimingrc": CONFIG });
    expect(rulesOf(reportOf(project, "--staged"))).toEqual(["valid-dropped"]);
  });

  test("is each project's own in calls of the API that overlap", async () => {
    const projects = [CONFIG, ""].map((config) => createProject({ "top.sv": sender(), ".hdltimingrc": config }));
    const reports = await Promise.all(projects.map(({ root }) => check({ cwd: root })));
    expect(reports.map(rulesOf)).toEqual([["valid-dropped"], []]);
  });

  test("is followed by the editor", async () => {
    const project = createRepository({ "top.sv": sender(), ".hdltimingrc": CONFIG });
    const editor = (await startEditor(project)).open("top.sv", sender());
    expect(await editor.codes("top.sv")).toEqual(["valid-dropped"]);
    project.write({ ".hdltimingrc": "" });
    editor.notify("textDocument/didSave", { textDocument: { uri: editor.uriOf(".hdltimingrc") } });
    expect(await editor.diagnostics("top.sv", ({ length }) => length === 0)).toEqual([]);
  });

  test.each([
    ["statusWord: [backlog]", "did you mean `statusWords`?"],
    ["statusWords: backlog", "must be a list"],
    ["statusWords: [Back_log]", "one word in lower case"],
    ["protocols: [apb]", "unknown key `protocols`"],
    ["reset: 3", "must be text or a list"],
    ['reset: "(init"', "is no regular expression: unterminated group"],
    ['reset: [init, "boot|"]', "needs no character to match"],
    ['reset: "^INIT$"', "write it in lower case"],
    ["reset: '(a)\\1'", "refers back"],
    ["handshakes: [{ title: x, valid: [put] }]", "lacks the key `ready`"],
  ])("refuses %s", (line, message) => {
    const { status, stderr } = createProject({ "top.sv": sender(), ".hdltimingrc": `naming:\n  ${line}\n` }).run([
      "check",
    ]);
    expect(stderr).toContain(message);
    expect(stderr).toContain(".hdltimingrc:2:");
    expect(status).toBe(2);
  });
});
