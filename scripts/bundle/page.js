// The script and the styles that every HTML report holds.
import path from "node:path";
import { build } from "esbuild";
import { root } from "../dependencies.js";
import { licencesOf } from "./programs.js";

/** The contents of files for dist/, by name. */
export async function bundlePage() {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: ["src/report/html/page/page.ts"],
    outdir: "dist",
    bundle: true,
    minify: true,
    target: ["chrome123", "firefox128", "safari17.5"],
    logLevel: "warning",
    write: false,
    metafile: true,
  });
  const files = new Map(outputFiles.map((file) => [path.basename(file.path), file.text]));
  // A report is passed on by itself, so it carries its own notices. A browser would drop a CR, and so spoil the hash.
  const notices = licencesOf(Object.keys(metafile.inputs)).replaceAll("\r", "");
  // No report holds a control character, and the minifier writes tabs into strings as they are.
  const script = files.get("page.js").replaceAll("\t", "\\t");
  return files.set("page.js", `${script}/* This script holds these libraries.\n\n${notices}*/\n`);
}
