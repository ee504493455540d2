import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parse } from "yaml";
import { packagePath } from "../../src/source/package-root.js";
import { createProject, type Project } from "./project.js";

export const action = parse(fs.readFileSync(packagePath("action.yml"), "utf8"));

/** Runs one script of `action.yml` as a runner does, with the action in `folder` and `project` checked out. */
export function runStep(name: string, project: Project, inputs: Record<string, string> = {}, folder = packagePath()) {
  const step = action.runs.steps.find((step) => step.name === name);
  const evaluate = (text: string) =>
    text
      .replace("${{ github.action_path }}", () => folder)
      .replace(/\$\{\{ inputs\.([\w-]+) \}\}/, (_, input) => inputs[input] ?? action.inputs[input].default ?? "");
  const runner = createProject({ outputs: "" });
  const { status, stdout, stderr } = spawnSync("bash", ["-eo", "pipefail", "-c", step.run], {
    cwd: path.resolve(project.root, evaluate(step["working-directory"])),
    env: {
      ...process.env,
      ...Object.fromEntries(Object.entries<string>(step.env ?? {}).map(([key, value]) => [key, evaluate(value)])),
      GITHUB_ACTION_PATH: folder,
      GITHUB_OUTPUT: runner.path("outputs"),
      RUNNER_TEMP: runner.root,
      NO_COLOR: "1",
    },
    encoding: "utf8",
  });
  const written = fs.readFileSync(runner.path("outputs"), "utf8").matchAll(/^(.+)<<(.+)\n([^]*?)\n\2$/gm);
  return { status, stdout, stderr, outputs: Object.fromEntries([...written].map(([, key, , value]) => [key, value])) };
}
