// Real commits, through each way of installing a hook.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../src/source/package-root.js";
import { Adopter, createAdopter, hazard, sound } from "../support/adopter.js";
import { binary, createProject, createRepository } from "../support/project.js";

const FRAMEWORK_CONFIG = `repos:
  - repo: local
    hooks:
      - { id: theirs, name: theirs, language: system, entry: sh -c "echo THEIRS; test ! -e veto", always_run: true, verbose: true }
`;
const THEIRS = "echo THEIRS\ntest ! -e veto || exit 1\n";

function setUpHusky(user: Adopter) {
  expect(user.run(process.execPath, [packagePath("node_modules", "husky", "bin.js")])).toEqual({
    status: 0,
    output: "",
  });
}

function expectPassed({ status, output }: ReturnType<Adopter["commit"]>) {
  expect(status, output).toBe(0);
  return output;
}

function expectBlocksNewHazard(user: Adopter, env = {}) {
  const before = user.project.git("rev-list", "--all");
  const { status, output } = user.commit({ "rtl/new é.sv": hazard("fresh") }, env);
  expect(output).toContain("error[valid-dropped]");
  expect(output).toContain("rtl/new é.sv");
  expect(output).not.toContain("rtl/old.sv");
  expect(status).toBe(1);
  expect(user.project.git("rev-list", "--all")).toBe(before);
}

function expectGuards(user: Adopter, env = {}) {
  expectPassed(user.commit({ "rtl/old.sv": `// Touched.\n${hazard("old")}` }, env));
  expectBlocksNewHazard(user, env);
  expectPassed(user.commit({ "rtl/new é.sv": sound("fresh") }, env));
}

function expectTheirHookCounts(user: Adopter) {
  expect(expectPassed(user.commit()).match(/THEIRS/g)).toHaveLength(1);
  expect(user.commit({ veto: "" })).toMatchObject({ status: 1, output: expect.stringContaining("THEIRS") });
}

function expectSecondRunChangesNothing(user: Adopter, args: string[] = []) {
  const before = user.snapshot();
  expect(user.init(args)).not.toMatch(/wrote|added|git add/);
  expect(user.snapshot()).toEqual(before);
}

describe("a new hazard blocks the commit and an old one does not", () => {
  test("through a plain hook", () => {
    const user = createAdopter();
    expect(user.init()).toContain("wrote .git/hooks/pre-commit");
    expectSecondRunChangesNothing(user);
    expectGuards(user);
  });

  test("through core.hooksPath", () => {
    const user = createAdopter();
    user.writeScript("tools/hooks/pre-commit", `#!/bin/sh\n${THEIRS}`);
    user.project.git("config", "core.hooksPath", "tools/hooks");
    expect(user.init()).toMatch(/git add .* tools\/hooks\/pre-commit/);
    expect(user.read("tools/hooks/pre-commit")).not.toContain(packagePath());
    expectSecondRunChangesNothing(user);
    expectGuards(user);
    expectTheirHookCounts(user);
  });

  test("through husky", () => {
    const manifest = '{ "scripts": { "prepare": "husky" } }\n';
    const user = createAdopter({ "package.json": manifest, ".husky/pre-commit": `${THEIRS}exit 0\n` });
    setUpHusky(user);
    expect(user.init()).toContain("added the check to .husky/pre-commit");
    expect([user.read("package.json"), user.has(".git/hooks/pre-commit")]).toEqual([manifest, false]);
    expect(user.read(".husky/pre-commit")).not.toContain(packagePath());
    expectSecondRunChangesNothing(user);
    expectGuards(user);
    expectTheirHookCounts(user);
  });

  test("before and after husky is set up in the clone", () => {
    const user = createAdopter({ "package.json": '{ "scripts": { "prepare": "husky" } }' });
    expect(user.init()).toContain("a plain hook stands in");
    expectBlocksNewHazard(user);
    setUpHusky(user);
    expectBlocksNewHazard(user);
  });

  test.each([true, false])("through the pre-commit framework (installed before: %s)", (isInstalled) => {
    const user = createAdopter({ ".pre-commit-config.yaml": FRAMEWORK_CONFIG });
    if (isInstalled) expectPassed(user.run("pre-commit", ["install"]));
    expect(user.init().includes("ran `pre-commit install`")).toBe(!isInstalled);
    expect(user.read(".git/hooks/pre-commit")).not.toContain("hdltiming");
    expect(user.read(".pre-commit-config.yaml")).not.toContain(packagePath());
    expectSecondRunChangesNothing(user);
    expectGuards(user);
    expectTheirHookCounts(user);
  });

  test("in `pre-commit run --all-files`, with nothing staged", () => {
    const user = createAdopter();
    user.init(["--hook", "pre-commit"]);
    expectPassed(user.commit());
    expectPassed(user.run("pre-commit", ["run", "--all-files"]));
    expectPassed(user.commit({ "rtl/new.sv": hazard("fresh") }, { SKIP: "hdltiming" }));
    const result = user.run("pre-commit", ["run", "--all-files"]);
    expect(result).toMatchObject({ status: 1, output: expect.stringContaining("rtl/new.sv") });
  });

  test("where the framework has a config but is not installed", () => {
    const user = createAdopter({ ".pre-commit-config.yaml": FRAMEWORK_CONFIG });
    expect(user.init([], { env: { PATH: user.pathWith("git") } })).toContain("a plain hook stands in");
    expectGuards(user);
  });

  test("in the first commit", () => {
    const user = new Adopter(createRepository({ "rtl/old.sv": hazard("old") }));
    user.init();
    expectBlocksNewHazard(user);
    expectPassed(user.commit({ "rtl/new é.sv": sound("fresh") }));
  });

  test("in a linked worktree, set up from a subfolder", () => {
    const [main, tree] = [createAdopter(), createProject()];
    main.project.git("worktree", "add", "-b", "side", tree.root);
    const user = new Adopter(tree);
    expect(user.init([], { cwd: "rtl" })).toContain("git add ../.hdltimingrc ../.hdltiming-baseline.json\n");
    expectGuards(user);
  });

  test("with a config in a subfolder", () => {
    const user = createAdopter({ "my hw/.hdltimingrc": "failOn: error\n" });
    user.init([], { cwd: "my hw" });
    expect([user.has(".hdltimingrc"), user.has("my hw/.hdltiming-baseline.json")]).toEqual([false, true]);
    expectGuards(user);
  });
});

describe("an earlier hook keeps working", () => {
  const BY_NAME = '#!/bin/sh\nexec "$(dirname "$0")/$(basename "$0").d/job"\n';
  const NODE = `#!${process.execPath}\nconsole.log("THEIRS"); process.exit(+require("fs").existsSync("veto"));\n`;

  test.each([
    ["ends in `exit 0`", `#!/bin/sh\n${THEIRS}exit 0`],
    ["ends in `exec`", "#!/usr/bin/env bash\nset -euo pipefail\necho THEIRS\nexec test ! -e veto\n"],
    ["has no first line", THEIRS],
    ["is Python", '#!/usr/bin/python3\nimport os, sys\nprint("THEIRS")\nsys.exit(os.path.exists("veto"))\n'],
    ["has CRLF", NODE.replaceAll("; ", ";\r\n")],
    ["changes its language", `#!/bin/sh\n':' //; exec "${process.execPath}" "$0" "$@"\n${NODE.replace(/.*\n/, "")}`],
    ["picks its job by its name", BY_NAME],
  ])("that %s", (_, script) => {
    const user = createAdopter();
    user.writeScript(".git/hooks/pre-commit", script);
    user.writeScript(".git/hooks/pre-commit.d/job", `#!/bin/sh\n${THEIRS}`);
    user.init();
    expectSecondRunChangesNothing(user);
    expectBlocksNewHazard(user);
    user.project.write({ "rtl/new é.sv": sound("fresh") });
    expectTheirHookCounts(user);
  });

  test.each([`#!/bin/sh\n${THEIRS}`, BY_NAME])("that is a link to %j", (script) => {
    const user = createAdopter();
    user.writeScript("tools/hook", script);
    user.writeScript(".git/hooks/pre-commit.d/job", `#!/bin/sh\n${THEIRS}`);
    fs.symlinkSync("../../tools/hook", user.project.path(".git/hooks/pre-commit"));
    user.init();
    expect(user.read("tools/hook")).toBe(script);
    expectGuards(user);
    expectTheirHookCounts(user);
  });

  test("and one that is not executable stays inactive", () => {
    const user = createAdopter();
    user.project.write({ ".git/hooks/pre-commit": "#!/bin/sh\nexit 1\n" });
    user.init();
    expect(user.read(".git/hooks/pre-commit.before-hdltiming")).toBe("#!/bin/sh\nexit 1\n");
    expectGuards(user);
  });
});

describe("a hooks folder that other repositories share", () => {
  function withGlobalHooks() {
    const user = createAdopter();
    user.run("git", ["config", "--global", "core.hooksPath", "~/hooks"]);
    return user;
  }

  test("is left alone", () => {
    const user = withGlobalHooks();
    expect(user.init(["--hook", "git"])).toMatch(/NOT INSTALLED[^]*--shared-hooks/);
    expect(fs.readdirSync(user.home.root)).toEqual([".gitconfig"]);
  });

  test("gets, on request, a hook that spares the others", () => {
    const user = withGlobalHooks();
    user.init(["--shared-hooks"]);
    expectGuards(user);
    expectPassed(createAdopter().commit({ "rtl/new.sv": hazard("fresh") }, user.env));
  });
});

describe("the hook finds the tool", () => {
  function withoutRecord() {
    const user = createAdopter({ ".gitignore": "node_modules\n" });
    user.init();
    user.project.git("config", "--remove-section", "hdltiming");
    return user;
  }

  test("with neither it nor Node.js on the PATH", () => {
    const user = createAdopter();
    user.init();
    expectGuards(user, { PATH: user.pathWith("git") });
  });

  test.each(["node_modules/.bin", ".git/elsewhere"])("in %s, where `init` has not run", (folder) => {
    const user = withoutRecord();
    fs.mkdirSync(user.project.path(folder), { recursive: true });
    fs.symlinkSync(binary, user.project.path(`${folder}/hdltiming`));
    const PATH = [user.pathWith("git", "node"), user.project.path(".git/elsewhere")].join(path.delimiter);
    expectGuards(user, { PATH });
  });

  test("or says what to do, which then works", () => {
    const user = withoutRecord();
    const env = { PATH: user.pathWith("git", "node") };
    expect(user.commit({}, env)).toMatchObject({ status: 1, output: expect.stringContaining("cannot find hdltiming") });
    user.init();
    expectPassed(user.commit({}, env));
  });
});
