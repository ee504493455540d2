import { expect, test, vi } from "vitest";
import { faultyStage, stage } from "../support/designs.js";
import { createProject, createRepository } from "../support/project.js";
import { snapshot, succeed } from "./support.js";

test("the pre-commit framework builds the hook, which blocks a new hazard only", () => {
  const source = snapshot();
  const repos = [{ repo: source.root, rev: source.git("rev-parse", "HEAD").trim(), hooks: [{ id: "hdltiming" }] }];
  const project = createRepository({
    ".pre-commit-config.yaml": JSON.stringify({ repos }),
    "old.sv": faultyStage("old"),
  });
  project.commit();
  vi.stubEnv("PRE_COMMIT_HOME", createProject().root);
  succeed(project.root, "pre-commit", "install", "--install-hooks");

  project.stage({ "my rtl/NEW.SV": faultyStage("fresh") });
  expect(() => project.commit()).toThrow(/error\[value-unstable\][^]*my rtl\/NEW.SV[^]*Found 1 error/);
  project.stage({ "my rtl/NEW.SV": stage({ name: "fresh" }) }).commit();
  project.stage({ "notes.txt": "No RTL.\n" }).commit();
  expect(project.git("rev-list", "--count", "HEAD")).toBe("3\n");

  expect(() => succeed(project.root, "pre-commit", "run", "--all-files")).toThrow(/--> old\.sv/);
});
