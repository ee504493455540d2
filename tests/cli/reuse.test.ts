// The cache, threads and shards change no result.
import fs from "node:fs";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { DiskCache } from "../../src/check/reuse/disk-cache.js";
import { showProgress } from "../../src/run/progress.js";
import { contractFor, faultyStage, stage, wrapper } from "../support/designs.js";
import { createProject, createRepository, type Project } from "../support/project.js";

/** A child's hazard that shows in two parents, a stale waiver, a module without source and a test bench. */
const DESIGN = {
  "stage.sv": faultyStage(),
  "left.sv": wrapper("left", "stage"),
  "right.sv": wrapper("right", "left"),
  "good.sv": `// hdltiming: allow valid-dropped -- long gone${stage({ name: "good" })}`,
  "lost.sv": wrapper("lost", "missing"),
  "bench.sv": "module bench; endmodule",
};

const json = (project: Project, ...args: string[]) => project.run(["check", "--format", "json", ...args]);
const rulesOf = ({ stdout }: { stdout: string }) =>
  (JSON.parse(stdout).findings as { rule: string }[]).map(({ rule }) => rule);
const entriesOf = (project: Project) =>
  fs.readdirSync(project.path(".git/hdltiming-cache")).map((name) => project.path(`.git/hdltiming-cache/${name}`));

test("cold, warm, damaged and with any number of threads, the report is the same", () => {
  const project = createRepository(DESIGN);
  const plain = json(project, "--no-cache", "--jobs", "1");
  expect(rulesOf(plain)).toEqual(expect.arrayContaining(["value-unstable", "unused-waiver", "not-analysed"]));
  expect(fs.existsSync(project.path(".git/hdltiming-cache"))).toBe(false);
  expect(json(project, "--jobs", "3")).toEqual(plain);

  const entries = entriesOf(project);
  const inodes = () => entries.map((file) => fs.statSync(file).ino);
  const written = inodes();
  expect(entries).toHaveLength(5);
  expect(json(project)).toEqual(plain);
  expect(inodes()).toEqual(written);

  const texts = entries.map((file) => fs.readFileSync(file, "utf8"));
  const damaged = ["", texts[1].slice(0, 90), texts[0], texts[3].replace(/"proved":\d+/, '"proved":99'), "\0{"];
  for (const [at, file] of entries.entries()) fs.writeFileSync(file, damaged[at]);
  expect(json(project)).toEqual(plain);

  fs.rmSync(project.path(".git/hdltiming-cache"), { recursive: true });
  expect(json(project.write({ ".git/hdltiming-cache": "a file, so nothing can be written" }))).toEqual(plain);
});

const eager = (prefix: string, name: string) => prefix + stage({ load: `${name} ? s_tvalid : s_tready` });
const withParameter = { "stage.sv": stage({ parameters: "E = 0", load: "E ? s_tvalid : s_tready" }) };

test.each([
  [
    "a child",
    { "top.sv": wrapper("top", "stage"), ".hdltimingrc": "libraries: [stage.sv]" },
    "stage.sv",
    (n: number) => eager("", String(n)),
  ],
  ["a parent", withParameter, "top.sv", (n: number) => wrapper("top", `stage #(${n})`)],
  ["a package", { "stage.sv": eager("", "p::E") }, "p.sv", (n: number) => `package p; localparam E = ${n}; endpackage`],
  ["an include", { "stage.sv": eager('`include "e.inc"', "E") }, "e.inc", (n: number) => `localparam E = ${n};`],
  [
    "another module's file",
    { "stage.sv": eager("", "E") },
    "m.sv",
    (n: number) => `localparam E = ${n};\nmodule m; endmodule`,
  ],
  ["a contract", withParameter, "a.timing.yaml", (n: number) => contractFor("stage", `params: { E: ${n} }`)],
  ["a define", { "stage.sv": eager("", "`E") }, ".hdltimingrc", (n: number) => `defines: { E: ${n} }`],
])("no entry outlives a change of %s", (_, files, path, text) => {
  const project = createRepository({ ...files, [path]: text(0) });
  expect(rulesOf(json(project))).toEqual([]);
  expect(rulesOf(json(project.write({ [path]: text(1) })))).toEqual(["value-unstable"]);
});

test("the cache drops its oldest entries, and nothing that is not its own", () => {
  const project = createProject({ "notes.txt": "x".repeat(50_000) });
  const cache = new DiskCache(project.root, 10_000);
  const [first, second, third] = ["1", "2", "3"].map((digit) => digit.repeat(32));
  for (const [age, key] of [third, second, first].entries()) {
    cache.set(key, "text");
    fs.utimesSync(project.path(key), 1000 - age, 1000 - age);
  }
  expect(cache.get(first)).toBe("text");
  cache.trim();
  expect(fs.readdirSync(project.root).sort()).toEqual([first, third, "notes.txt"]);
});

describe("merge", () => {
  test("gives the report of one run, and refuses shards that do not add up to one", () => {
    const project = createProject(DESIGN);
    const files = [1, 2, 3].map((index) => {
      json(project, "--shard", `${index}/3`, "--output", `${index}.json`);
      return `${index}.json`;
    });
    const whole = json(project);
    const names = files.flatMap((file) =>
      JSON.parse(fs.readFileSync(project.path(file), "utf8")).modules.map(({ name }: { name: string }) => name),
    );
    expect(names.sort()).toEqual(["bench", "good", "left", "lost", "right", "stage"]);
    expect(project.run(["merge", "--format", "json", ...files.toReversed()])).toEqual(whole);
    expect(whole.status).toBe(1);

    const refusal = (cause: string) => ({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
    expect(project.run(["merge", "1.json", "3.json"])).toMatchObject(refusal("shard 2/3 is missing"));
    expect(project.run(["merge", "stage.sv"])).toMatchObject(refusal("is not valid JSON"));
    expect(project.write({ "whole.json": whole.stdout }).run(["merge", "whole.json"])).toMatchObject(
      refusal("not the report of a shard"),
    );
    expect(project.write({ "stage.sv": stage() }).run(["merge", ...files])).toMatchObject(refusal("other sources"));
  });

  test.each(["0/2", "3/2", "1"])("--shard %s is refused", (typed) => {
    expect(createProject().run(["check", "--shard", typed])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("as in 2/4"),
    });
  });
});

test("progress shows only on a terminal, only in a long run, and is erased", () => {
  vi.useFakeTimers();
  vi.stubEnv("TERM", "xterm");
  onTestFinished(() => void vi.useRealTimers().unstubAllEnvs());
  const written: string[] = [];
  const write = (text: string) => written.push(text) > 0;
  expect(showProgress({ isTTY: false, write }).counts).toBeUndefined();
  const { counts, stop } = showProgress({ isTTY: true, write });
  counts!.set([3, 8]);
  vi.advanceTimersByTime(1000);
  expect(written).toEqual([]);
  vi.advanceTimersByTime(500);
  stop();
  expect(written).toEqual(["\r\u001B[KChecked 3 of 8 modules…", "\r\u001B[K"]);
});
