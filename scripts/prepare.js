// npm runs this on `npm install` in a clone, on `npm pack`, and on an install from a git URL.
// A global install from a git URL has no dev dependencies, and nothing may be printed to standard output.
import { existsSync } from "node:fs";
import path from "node:path";
import { ensureNodePackages, root, runtimeDependencies } from "./dependencies.js";

ensureNodePackages(["esbuild", "husky", "typescript", "wavedrom", ...runtimeDependencies()]);
await import("./build.js");

if (existsSync(path.join(root, ".git"))) {
  const { default: installHooks } = await import("husky");
  const problem = installHooks();
  if (problem) console.error(`husky: ${problem}`);
}
