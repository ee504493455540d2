// The command and its thread start on every commit, so each is one script that holds its libraries, with its bytecode.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { build } from "esbuild";
import { root } from "../dependencies.js";
import { builtInsByRequire, lazyLibraries, precompiledSchemas, preparsedContracts } from "./plugins.js";

/** Cosmiconfig's own loaders would ask for these, and we give it others. */
const NEVER_LOADED = ["typescript", "js-yaml", "parse-json", "import-fresh"];
const COMMON = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20.19",
  logLevel: "warning",
  write: false,
};

/** The contents of files for dist/, by name. */
export async function bundlePrograms(entryPoints) {
  const { outputFiles, metafile } = await build({
    ...COMMON,
    entryPoints,
    entryNames: "[name]",
    outdir: "dist",
    external: NEVER_LOADED,
    // Only this format allows `await` at the top. With nothing to import or export, it fits in a function.
    format: "esm",
    banner: { js: '(async function (require, scriptUrl) { "use strict";' },
    footer: { js: "})" },
    define: { "import.meta.url": "scriptUrl" },
    plugins: [builtInsByRequire, precompiledSchemas, preparsedContracts, lazyLibraries],
    metafile: true,
  });
  const notices = licencesOf(Object.keys(metafile.inputs));
  const files = new Map([
    ["launch.cjs", readFileSync(new URL("launch.cjs", import.meta.url))],
    ["LICENSES.txt", `The *.bundle.js and *.bytecode files in this folder hold these libraries.\n\n${notices}`],
  ]);
  files.set("idle.cjs", await bundleFirstStage());
  for (const { path: file, text } of outputFiles) {
    const program = path.basename(file, ".js");
    files.set(`${program}.bundle.js`, text);
    files.set(`${program}.js`, `import { launch } from "./launch.cjs";\n\nawait launch("${program}");\n`);
  }
  return files;
}

async function bundleFirstStage() {
  const { outputFiles } = await build({ ...COMMON, entryPoints: ["src/cli/idle.ts"], format: "cjs" });
  return outputFiles[0].text;
}

/** Without bytecode the programs only start more slowly, so a failure here does not fail the build. */
export function saveBytecode() {
  const cwd = mkdtempSync(path.join(os.tmpdir(), "hdltiming-build-"));
  const script = path.join(root, "scripts", "bundle", "save-bytecode.cjs");
  // The folder must belong to no repository, even in a hook.
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_"));
  const env = { ...Object.fromEntries(inherited), GIT_CEILING_DIRECTORIES: os.tmpdir() };
  spawnSync(process.execPath, [script], { cwd, env, stdio: ["ignore", "ignore", "inherit"] });
  rmSync(cwd, { recursive: true, force: true });
}

export function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const notices = [...folders].sort().map((relative) => {
    const folder = path.resolve(root, relative);
    const { name, version } = JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8"));
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} has no licence file, so it cannot be bundled`);
    return `== ${name} ${version} ==\n\n${readFileSync(path.join(folder, licence), "utf8").trim()}\n`;
  });
  return notices.join("\n");
}
