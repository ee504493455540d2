import fs from "node:fs";
import { describe, expect, test } from "vitest";
import type { Report } from "../../src/check/result.js";
import { edited } from "../support/analyse.js";
import { contractFor, faultyStage, stage, wrapper } from "../support/designs.js";
import { createRepository, type Project } from "../support/project.js";

const FILE = ".hdltiming-baseline.json";
const read = (project: Project) => fs.readFileSync(project.path(FILE), "utf8");
const modulesOf = (project: Project) =>
  (JSON.parse(read(project)) as { entries: ({ module: string } | null)[] }).entries.flatMap(
    (entry) => entry?.module ?? [],
  );
const faulty = (...names: string[]) => Object.fromEntries(names.map((name) => [`${name}.sv`, faultyStage(name)]));

function recorded(files: Record<string, string>) {
  const project = createRepository(files);
  expect(project.run(["baseline"]).status).toBe(0);
  return project;
}

test("keeps the entries of a file that has become unreadable", () => {
  const project = recorded(faulty("stage"));
  project.write({ "stage.sv": `version https://git-lfs.github.com/spec/v1\noid sha256:${"0".repeat(64)}\nsize 1\n` });
  expect(project.run(["baseline", "--prune"]).stdout).toContain("1 left");
});

test("from a first baseline to an empty one", () => {
  const project = createRepository(faulty("a"));
  expect(project.run(["baseline"]).stdout).toContain(`Recorded 1 finding of 1 module in ${FILE}.`);
  expect(project.run(["check", "--staged"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Not shown: 1 in the baseline."),
  });

  project.write({ "a.sv": edited(faultyStage("a"), "\n", "\r\n"), ...faulty("b") });
  const { findings, suppressed } = JSON.parse(project.run(["check", "--format", "json"]).stdout) as Report;
  expect([findings, suppressed]).toMatchObject([[{ module: "b" }], [{ module: "a", by: "baseline" }]]);

  project.write({ "a.sv": stage({ name: "a" }) });
  expect(project.run(["check"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("1 baseline entry no longer occurs"),
  });
  expect(project.run(["baseline", "--prune"]).stdout).toContain("Dropped 1 entry");
  expect(modulesOf(project)).toEqual([]);
  expect(fs.readdirSync(project.root).sort()).toEqual([".git", FILE, "a.sv", "b.sv"]);
});

test("a commit is judged by the staged baseline", () => {
  const project = recorded(faulty("a"));
  project.git("add", ".");
  project.commit().stage(faulty("b")).run(["baseline"]);
  expect(project.run(["check", "--staged"]).status).toBe(1);
  project.git("add", FILE);
  expect(project.run(["check", "--staged"]).status).toBe(0);
});

test("a commit hears nothing of old findings and waivers that it leaves alone", () => {
  const project = recorded({
    ...faulty("child"),
    "top.sv": wrapper("top", "child"),
    "far.sv": `// hdltiming: allow valid-dropped\n${stage({ name: "far" })}`,
    "ip.timing.yaml": contractFor("nowhere", "clock: clk"),
  });
  expect(modulesOf(project)).toEqual(["child", "nowhere"]);
  project.git("add", ".");
  project.commit().stage({ "top.sv": edited(wrapper("top", "child"), "inner", "renamed") });
  const report = JSON.parse(project.run(["check", "--staged", "--format", "json"]).stdout) as Report;
  expect(report).toMatchObject({ findings: [], modules: [{ name: "top" }] });
  expect(report.fixed).toBeUndefined();
});

describe("merging", () => {
  function merged(project: Project, ours: Record<string, string>, theirs: Record<string, string>, args: string[] = []) {
    const commit = (files: Record<string, string>) => {
      project.write(files).run(["baseline", ...args]);
      project.git("add", ".");
      project.commit();
    };
    commit({});
    project.git("checkout", "-b", "theirs");
    commit(theirs);
    project.git("checkout", "main");
    commit(ours);
    project.git("merge", "--no-edit", "theirs");
    return modulesOf(project);
  }

  test("branches that prune neighbours", () => {
    const mended = (name: string) => ({ [`${name}.sv`]: stage({ name }) });
    expect(merged(recorded(faulty("a", "b", "c")), mended("b"), mended("c"), ["--prune"])).toEqual(["a"]);
  });

  test("branches that add first and last", () => {
    expect(merged(recorded(faulty("b")), faulty("a"), faulty("c"))).toEqual(["a", "b", "c"]);
  });

  test("branches that add at one place, under the attribute that the manual gives", () => {
    const project = recorded({ ".gitattributes": `${FILE} merge=union\n` });
    expect(merged(project, faulty("a"), faulty("b"))).toEqual(["a", "b"]);
  });
});

test.each([
  ["{\n<<<<<<< HEAD\n=======\n>>>>>>> other\n}", "has a merge conflict", 2],
  ['{\n"version": 1,\n"entries": [{', "is not valid JSON", 3],
  ["", "is empty", 1],
  ['{\n"version": 3}', "has version 3", 2],
  ['{"version": 2, "entries": []}', "lacks the key `rules`", 1],
  ['{"version": 2, "entries": [],\n"rules": "all"}', "`rules` must be a list", 2],
  ['{"version": 1, "entries": [\n{"rule": "x"}]}', "lacks the key `module`", 2],
])("the damaged baseline %j is exit status 2, and is left alone", (text, cause, line) => {
  const project = createRepository({ ...faulty("a"), [FILE]: text });
  for (const command of ["check", "baseline"]) {
    const { status, stderr } = project.run([command]);
    expect(status).toBe(2);
    expect(stderr).toContain(cause);
    expect(stderr).toContain(`${FILE}:${line}`);
  }
  expect(read(project)).toBe(text);
});

test("nothing is written through a link, or outside the repository's files", () => {
  const outside = createRepository();
  const project = createRepository(faulty("a"));
  fs.symlinkSync(outside.root, project.path("folder"));
  fs.symlinkSync(outside.path("b.json"), project.path("link.json"));
  for (const place of ["folder/b.json", "link.json", outside.path("b.json"), ".git/b.json"]) {
    const { status, stderr } = project.write({ ".hdltimingrc": `baseline: ${place}` }).run(["baseline"]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("a plain file inside the repository")]);
  }
  expect(fs.readdirSync(outside.root)).toEqual([".git"]);
});

test("levels follow the folder of the blamed line, and later overrides win", () => {
  const core = edited(edited(faultyStage("core"), "tvalid", "has"), "tready", "can");
  const ports = ".s_has(s_tvalid), .s_can(s_tready), .m_has(m_tvalid), .m_can(m_tready), .*";
  const project = createRepository({
    "old/a.sv": faultyStage("a"),
    "old/kept/b.sv": faultyStage("b"),
    "shared/core.sv": core,
    "new/top.sv": edited(wrapper("top", "core"), ".*", ports),
    ".hdltimingrc": `overrides:
      - { files: [old], rules: { value-unstable: off } }
      - { files: [old/kept], rules: { value-unstable: warning } }
      - { files: [shared], rules: { value-unstable: note } }`,
  });
  const { status, stdout } = project.run(["check", "--format", "json"]);
  expect((JSON.parse(stdout) as Report).findings).toMatchObject([
    { module: "b", level: "warning" },
    { module: "top", file: "shared/core.sv", level: "note" },
  ]);
  expect(status).toBe(0);
});
