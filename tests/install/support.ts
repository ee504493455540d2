import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect } from "vitest";
import { packagePath } from "../../src/source/package-root.js";
import { faultyStage } from "../support/designs.js";
import { createProject, createRepository } from "../support/project.js";

// `npm run` passes its own settings down, among them this checkout as the place to install in.
for (const name of Object.keys(process.env)) {
  if (/^npm_(?!config_(cache|registry|userconfig)$)/.test(name)) delete process.env[name];
}
Object.assign(process.env, {
  // It also puts this checkout's tools on the path, where they would stand in for missing ones.
  PATH: process.env.PATH?.replaceAll(/[^:]*node_modules\/\.bin:/g, ""),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
  NO_COLOR: "1",
  FORCE_COLOR: "0",
});

/** A repository whose one commit is the working tree as it is now, with nothing built or installed. */
export function snapshot() {
  const listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard", "--", ":!tests", ":!node_modules"];
  const files = execFileSync("git", listing, { cwd: packagePath(), encoding: "utf8" }).split("\0").slice(0, -1);
  const copy = createRepository();
  for (const file of files) if (fs.existsSync(packagePath(file))) fs.cpSync(packagePath(file), copy.path(file));
  copy.git("add", ".");
  return copy.commit();
}

/** The standard output of a command that must succeed. */
export function succeed(cwd: string, command: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8" });
  expect(status, `${command} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** Finding a hazard takes the worker and the protocols; SARIF takes the rules' pages. */
export function expectToFindHazard(binary: string) {
  const cwd = createProject({ "stage.sv": faultyStage(), ".hdltimingrc": "failOn: error" }).root;
  const { status, stdout, stderr } = spawnSync(binary, ["check", "--format", "sarif"], { cwd, encoding: "utf8" });
  expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
  expect(JSON.parse(stdout).runs[0].results).toMatchObject([{ ruleId: "value-unstable" }]);
}
