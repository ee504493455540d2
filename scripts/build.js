// Bundles the CLI, the API and the action into dist/. It prints only problems, and only to standard error.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { bundlePage } from "./bundle/page.js";
import { bundlePrograms, saveBytecode } from "./bundle/programs.js";
import { declarationsOf } from "./declarations.js";
import { root } from "./dependencies.js";

const dist = path.join(root, "dist");
const API = "src/api/api.ts";
const PROGRAMS = ["src/cli/main.ts", "src/run/analysis-worker.ts"];

const [{ outputFiles }, files, page] = await Promise.all([
  build({
    absWorkingDir: root,
    // What needs a large library is an entry of its own, which the bundled command loads when it is asked for.
    entryPoints: ["src/cli/*-entry.ts", API, "src/action/action.ts"],
    entryNames: "[name]",
    outdir: dist,
    bundle: true,
    // Each `import()` becomes a file of its own, so that a caller loads only what it uses.
    splitting: true,
    packages: "external",
    platform: "node",
    format: "esm",
    target: "node20.19",
    logLevel: "warning",
    write: false,
  }),
  bundlePrograms(PROGRAMS),
  bundlePage(),
]).catch((error) => {
  // esbuild has already shown the errors that it found in the source.
  if (!error.errors?.length) throw error;
  process.exit(1);
});

for (const file of outputFiles) files.set(path.basename(file.path), file.contents);
for (const [name, text] of page) files.set(name, text);
files.set("api.d.ts", declarationsOf(path.join(root, API)));

// The old build is replaced only once the new one has succeeded. Its bytecode goes first, so as to meet no new script.
mkdirSync(dist, { recursive: true });
for (const name of readdirSync(dist)) if (!files.has(name)) rmSync(path.join(dist, name), { recursive: true });
for (const [name, contents] of files) writeFileSync(path.join(dist, name), contents);
saveBytecode();
