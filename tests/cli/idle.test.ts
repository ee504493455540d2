import { expect, test } from "vitest";
import { faultyStage } from "../support/designs.js";
import { createProject, createRepository } from "../support/project.js";

const HOOK = ["check", "--staged"];

test("a commit of documents gets the same answer from the first stage as from the whole command", () => {
  const project = createRepository({ "stage.sv": faultyStage() }).commit().stage({ "README.md": "Hello\n" });
  expect(project.run(HOOK)).toEqual({ status: 0, stdout: "No modules to check.\n", stderr: "" });
  expect(project.run([...HOOK, "--format", "text"])).toEqual(project.run(HOOK));
});

test("a broken config stops no commit of documents, and does stop one of HDL", () => {
  const project = createRepository({ ".hdltimingrc": "rules: 3\n" }).commit();
  expect(project.stage({ "README.md": "Hello\n" }).run(HOOK).status).toBe(0);
  expect(project.stage({ "stage.sv": faultyStage() }).run(HOOK).status).toBe(2);
});

test("HDL outside the working folder is seen, whatever `diff.relative` says", () => {
  const project = createRepository({ "docs/index.md": "Hello\n" }).commit().stage({ "stage.sv": faultyStage() });
  project.git("config", "diff.relative", "true");
  expect(project.run(HOOK, { cwd: "docs" }).status).toBe(1);
});

test("a file list with a script's extension is a change", () => {
  const project = createRepository({
    ".hdltimingrc": "filelists: [files.do]\n",
    "files.do": "plain.v\n",
    "plain.v": "module plain(input a, output b); assign b = a; endmodule\n",
    "stage.sv": faultyStage(),
  }).commit();
  expect(project.stage({ "files.do": "plain.v\nstage.sv\n" }).run(HOOK).status).toBe(1);
});

test("outside git, the command still says what is wrong", () => {
  expect(createProject().run(HOOK)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("needs a git repository"),
  });
});
