import { pathToFileURL } from "node:url";
import { test } from "vitest";
import { createProject } from "../support/project.js";
import { expectToFindHazard, snapshot, succeed } from "./support.js";

test("installs in a project from a git URL", () => {
  const user = createProject({ "package.json": "{}" });
  succeed(user.root, "npm", "install", "--save-dev", `git+${pathToFileURL(snapshot().root)}`);
  expectToFindHazard(user.path("node_modules/.bin/hdltiming"));
});

test("installs globally from a git URL, where npm leaves out the build tools", () => {
  const prefix = createProject();
  const url = `git+${pathToFileURL(snapshot().root)}`;
  succeed(prefix.root, "npm", "install", "--global", "--install-links", "--prefix", prefix.root, url);
  expectToFindHazard(prefix.path("bin/hdltiming"));
});
