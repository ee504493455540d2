import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { shellWords, withBlockFirst } from "../../src/cli/init/hook-script.js";
import { withOurHook } from "../../src/cli/init/pre-commit-config.js";
import { SourceFile } from "../../src/source/source-file.js";
import { Adopter, createAdopter, hazard } from "../support/adopter.js";
import { binary, createProject } from "../support/project.js";

const BASELINE = ".hdltiming-baseline.json";
const WORKFLOW = ".github/workflows/hdltiming.yml";

test("says what it did and what to commit, with progress on standard error", () => {
  const { project } = createAdopter({ "tb/top_tb.sv": "module top_tb; endmodule\n" });
  const { status, stdout, stderr } = project.run(["init"]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringContaining("for the baseline") });
  expect(stdout).toBe(`config    wrote .hdltimingrc: 1 HDL file to check
          excluded as test benches (1 file): tb/**
baseline  wrote .hdltiming-baseline.json: 1 finding in 1 module
hook      wrote .git/hooks/pre-commit
workflow  none; \`hdltiming init --workflow\` adds one for GitHub

Look these over, and commit them:
  git add .hdltimingrc .hdltiming-baseline.json
`);
  expect(project.git("status", "--porcelain")).toBe(`?? ${BASELINE}\n?? .hdltimingrc\n`);
});

test("a second run does not take a new hazard into the baseline", () => {
  const user = createAdopter();
  user.init();
  expect(user.project.run(["check"]).status).toBe(0);
  user.project.write({ "rtl/new.sv": hazard("fresh") });
  expect(user.init()).toContain(`kept ${BASELINE}`);
  expect(user.project.run(["check"]).status).toBe(1);
});

test.each([
  [".hdltimingrc", ""],
  [".hdltimingrc.yaml", "failOn: warning\n"],
  ["package.json", '{ "hdltiming": {} }'],
])("keeps a config in %s", (name, text) => {
  const user = createAdopter({ [name]: text });
  expect(user.init(["--no-baseline", "--hook", "none"])).toContain(`kept ${name}`);
  expect(user.project.git("status", "--porcelain")).toBe("");
  expect(user.has(".git/hooks/pre-commit")).toBe(false);
});

test.each([
  [BASELINE, "<<<<<<< ours\n"],
  [".hdltimingrc", "exclde: []\n"],
  [".pre-commit-config.yaml", "repos: [\n"],
])("stops at a broken %s, keeps it and installs no hook", (name, text) => {
  const user = createAdopter({ [name]: text });
  expect(user.project.run(["init"])).toMatchObject({ status: 2, stderr: expect.stringContaining(`${name}:1`) });
  expect([user.read(name), user.has(".git/hooks/pre-commit")]).toEqual([text, false]);
});

test("outside git, writes the config and the baseline and says what is missing", () => {
  const user = new Adopter(createProject({ "old.sv": hazard("old") }));
  expect(user.init(["--workflow"])).toContain("NOT INSTALLED: this is no git repository");
  expect(fs.readdirSync(user.project.root).sort()).toEqual([BASELINE, ".hdltimingrc", "old.sv"]);
});

test("says how to add files that git ignores", () => {
  expect(createAdopter({ ".gitignore": "*.json\n" }).init()).toContain("git add --force ");
});

test.each([
  [".github", "", ["--workflow"]],
  [".husky", "", []],
  [BASELINE, "file", []],
  [".hdltimingrc", "file", []],
  [".pre-commit-config.yaml", "file", []],
])("writes nothing through a link at %s", (name, target, args) => {
  const [{ project }, elsewhere] = [createAdopter(), createProject()];
  fs.symlinkSync(elsewhere.path(target), project.path(name));
  const { stdout, stderr } = project.run(["init", ...args]);
  expect(stdout + stderr).toMatch(/is a symbolic link|kept \.hdltimingrc/);
  expect(fs.readdirSync(elsewhere.root)).toEqual([]);
});

test("records no baseline outside the repository", () => {
  const elsewhere = createProject();
  const user = createAdopter({ ".hdltimingrc": `baseline: ${elsewhere.path("known.json")}\n` });
  expect(user.project.run(["init"])).toMatchObject({ status: 2, stderr: expect.stringContaining("outside") });
  expect(fs.readdirSync(elsewhere.root)).toEqual([]);
});

describe("at a terminal", () => {
  const answer = (user: Adopter, keys: string, ...args: string[]) => {
    const command = shellWords([process.execPath, binary, "init", "--no-baseline", ...args]);
    return user.run("sh", ["-c", 'printf "$0" | script -qec "$1" /dev/null', keys, command]);
  };

  test.runIf(process.platform === "linux").each([
    ["\\n\\n", [], true, false],
    ["what\\nn\\ny\\n", [], false, true],
    ["n\\ny\\n", ["--yes"], true, false],
  ])("takes %j with %j", (keys, args, hasHook, hasWorkflow) => {
    const user = createAdopter();
    expect(answer(user, keys, ...args).status).toBe(0);
    expect([user.has(".git/hooks/pre-commit"), user.has(WORKFLOW)]).toEqual([hasHook, hasWorkflow]);
  });
});

describe("the workflow", () => {
  test("has the history and no needless permission, and its check gates a pull request", () => {
    const user = createAdopter();
    user.init(["--workflow", "--hook", "none"]);
    user.commit();
    const { on, permissions, jobs } = parse(user.read(WORKFLOW));
    expect([on.push.branches, permissions]).toEqual([["main"], { contents: "read" }]);
    expect(jobs.check.steps[0].with["fetch-depth"]).toBe(0);

    const step = `hdltiming() { ${shellWords([process.execPath, binary])} "$@"; }\n${jobs.check.steps.at(-1).run}`;
    const runFor = (GITHUB_BASE_REF: string) => user.run("bash", ["-ec", step], { env: { GITHUB_BASE_REF } });
    user.project.git("update-ref", "refs/remotes/origin/main", "HEAD");
    expect(runFor("").status).toBe(0);
    user.commit({ "rtl/new.sv": hazard("fresh") });
    expect(runFor("main")).toMatchObject({ status: 1, output: expect.stringContaining("::error file=rtl/new.sv") });
  });

  test("takes the tool from the project's dependencies, if it is there", () => {
    const user = createAdopter({ "package.json": '{ "devDependencies": { "hdltiming": "*" } }' });
    expect(user.init(["--workflow", "--no-baseline"]) + user.read(WORKFLOW)).not.toContain("HDLTIMING_PACKAGE");
  });
});

describe("the framework's config", () => {
  const edit = (text: string) => withOurHook(new SourceFile("config.yaml", text), []);

  test.each([
    ["# Top\nrepos:\n  - repo: meta # why\n    hooks:\n      - id: identity\n", "\n# CI\nci: {  skip: [a] }\n"],
    ["---\nrepos:\n-   repo: meta\n    hooks: [{id: 'identity'}]\n", "fail_fast: true\n...\n"],
    ["repos:\r\n- repo: meta\r\n  hooks: []\r\n", ""],
    ["\uFEFFrepos:\n- {repo: meta, hooks: []} # all\n", ""],
    ["repos:\n- repo: meta\n  hooks: []", ""],
    ["repos:\n- repo: local\n  hooks:\n  - id: a\n    entry: |\n      text\n", "exclude: x\n"],
    ["repos: [{repo: meta, hooks: []}", ", ] # end\n"],
    ["repos:", "\nfail_fast: true\n"],
    ["# Nothing yet\n", ""],
    ["", ""],
  ])("gets its hook between %j and %j", (head, tail) => {
    const text = edit(head + tail)!;
    expect([text.slice(0, head.length), text.slice(text.length - tail.length)]).toEqual([head, tail]);
    expect(parse(text).repos.at(-1).hooks[0]).toMatchObject({ id: "hdltiming", require_serial: true });
    expect(/\r\n/.test(text) && /[^\r]\n/.test(text)).toBe(false);
    expect(edit(text)).toBeUndefined();
  });

  test("may have an empty list", () => {
    expect(edit("repos: [] # none\n")).toMatch(/^repos: # none\n {2}- repo: local\n/);
  });

  test.each(["- repo: meta\n", "repos: 3\n", "all: &all []\nrepos: *none\n"])("is refused as %j", (text) => {
    expect(() => edit(text)).toThrow("no list of `repos`");
  });
});

test("the check goes after the line with which husky 8 restarts a hook, and other bytes stay", () => {
  const head = '#!/bin/sh\n. "$(dirname -- "$0")/_/husky.sh"\n';
  expect(withBlockFirst(`${head}# caf\xe9\r\n`, "ours\n").toString("latin1")).toBe(`${head}ours\n\n# caf\xe9\r\n`);
});
