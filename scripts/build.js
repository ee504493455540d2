// Bundles the CLI, the API and the action into dist/. It prints only problems, and only to standard error.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { declarationsOf } from "./declarations.js";
import { root } from "./dependencies.js";

const dist = path.join(root, "dist");
const API = "src/api/api.ts";

const { outputFiles } = await build({
  absWorkingDir: root,
  entryPoints: ["src/cli/main.ts", "src/cli/analysis-worker.ts", "src/cli/bench-entry.ts", API, "src/action/action.ts"],
  entryNames: "[name]",
  outdir: dist,
  bundle: true,
  // Each `import()` becomes a file of its own, so that a command loads only what it uses.
  splitting: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20.19",
  logLevel: "warning",
  write: false,
}).catch((error) => {
  // esbuild has already shown the errors that it found in the source.
  if (!error.errors?.length) throw error;
  process.exit(1);
});

outputFiles.push({ path: path.join(dist, "api.d.ts"), contents: declarationsOf(path.join(root, API)) });

// The old build is replaced only once the new one has succeeded.
mkdirSync(dist, { recursive: true });
for (const file of outputFiles) writeFileSync(file.path, file.contents);
const written = new Set(outputFiles.map((file) => path.basename(file.path)));
for (const name of readdirSync(dist)) if (!written.has(name)) rmSync(path.join(dist, name), { recursive: true });
