import fs from "node:fs";
import { expect, test } from "vitest";
import { faultyStage } from "../support/designs.js";
import { createProject, createRepository } from "../support/project.js";

const SOURCES = { "rtl/stage.sv": faultyStage() };

test.each([
  ["the file", "out.json", "kept.txt", "out.json"],
  ["a file that is not there yet", "out.json", "new.txt", "out.json"],
  ["a folder", "reports", "", "reports/kept.txt"],
  ["a folder above a new one", "reports", "", "reports/new/out.json"],
])("--output refuses a link to %s", (_, link, target, output) => {
  const outside = createProject({ "kept.txt": "mine" });
  const ignoring = createRepository({ ...SOURCES, ".gitignore": link });
  const loose = createProject(SOURCES);
  for (const project of [ignoring, loose]) fs.symlinkSync(outside.path(target), project.path(link));
  ignoring.git("add", "--force", link);
  const runs = [
    ignoring.run(["check", "--output", `../${output}`], { cwd: "rtl" }),
    loose.run(["check", "--output", output]),
  ];
  for (const run of runs) expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining("symbolic link") });
  expect(fs.readdirSync(outside.root)).toEqual(["kept.txt"]);
  expect(fs.readFileSync(outside.path("kept.txt"), "utf8")).toBe("mine");
});

test("--output follows the user's own links: an ignored one, and one outside the repository", () => {
  const outside = createProject({ "real/kept.txt": "" });
  const project = createRepository({ ...SOURCES, ".gitignore": "build" });
  fs.symlinkSync(outside.path("real"), project.path("build"));
  fs.symlinkSync(outside.path("real"), outside.path("link"));
  expect(project.run(["check", "--output", "build/a.txt"]).status).toBe(1);
  expect(project.run(["check", "--output", outside.path("link/b.txt")]).status).toBe(1);
  expect(fs.readdirSync(outside.path("real"))).toEqual(["a.txt", "b.txt", "kept.txt"]);
});
