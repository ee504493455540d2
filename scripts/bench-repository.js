// A scratch git repository with copies of a folder's RTL, and the timed commands that run in it.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { root } from "./dependencies.js";

export const PROGRAM = path.join(root, "bin", "hdltiming.js");
const DEFINITION = /^\s*(?:module|interface|package)\s+(?:automatic\s+)?(\w+)/gm;
const TELL_PEAK = 'process.on("exit", () => console.error(`peak ${process.resourceUsage().maxRSS}`));';

/** A hook's variables would lead git elsewhere. Node's add the same time to both sides, which flatters a ratio. */
export const ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(GIT|NODE)_/.test(name)),
);

export function makeScratchFolder() {
  return mkdtempSync(path.join(os.tmpdir(), "hdltiming-bench-"));
}

export function hdlFilesIn(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((file) => /\.s?vh?$/i.test(file) && !/(^|[\\/])\./.test(file))
    .sort()
    .map((file) => ({ file, text: readFileSync(path.join(folder, file), "latin1") }));
}

export class BenchRepository {
  edits = 0;

  /** Each further copy gets names of its own, so that it is as much new work as the first. */
  constructor(source, folder, copies) {
    this.folder = folder;
    const sources = hdlFilesIn(source);
    this.files = sources.map(({ file }) => file).filter((file) => /v$/i.test(file));
    this.searched = [...new Set(sources.map(({ file }) => path.dirname(file)))];
    const names = new Set(sources.flatMap(({ text }) => [...text.matchAll(DEFINITION)].map(([, name]) => name)));
    for (const { file, text } of sources) {
      this.write(file, text);
      for (let copy = 1; copy < copies; copy++) {
        const renamed = text.replace(/\w+/g, (word) => (names.has(word) ? `${word}_copy${copy}` : word));
        this.write(path.join(`copy${copy}`, file), renamed);
      }
    }
    this.git("init");
    this.git("add", "--all", "--force");
    this.git("-c", "user.name=bench", "-c", "user.email=bench@example.com", "commit", "--no-gpg-sign", "-nm", "Start");
  }

  withStagedEdit(file) {
    const text = readFileSync(path.join(this.folder, file), "latin1");
    this.write(file, text.replace(/^\s*endmodule\b/m, `\nwire bench_edit_${++this.edits} = 1'b0;\n$&`));
    this.git("add", "--force", file);
    return this;
  }

  withStagedNote() {
    this.write("NOTES.md", "Not HDL.\n");
    this.git("add", "--force", "NOTES.md");
    return this;
  }

  checkStaged(hasModules = true) {
    const { seconds, stdout } = this.run(process.execPath, [PROGRAM, "check", "--staged"], [0, 1]);
    if (/^Modules: /m.test(stdout) !== hasModules) throw new Error(`unexpected report:\n${stdout}`);
    return { seconds };
  }

  checkAll() {
    const tellPeak = path.join(this.folder, ".git", "tell-peak.cjs");
    writeFileSync(tellPeak, TELL_PEAK);
    const args = ["--require", tellPeak, PROGRAM, "check", "--no-cache", "--format", "json"];
    const { seconds, stdout, stderr } = this.run(process.execPath, args, [0, 1]);
    const kilobytes = Math.max(...[...stderr.matchAll(/^peak (\d+)$/gm)].map(([, size]) => Number(size)));
    return { seconds, modules: JSON.parse(stdout).modules.length, megabytes: Math.round(kilobytes / 1024) };
  }

  lint(files) {
    const flags = ["--lint-only", "-Wno-fatal", ...this.searched.flatMap((folder) => ["-y", folder])];
    const runs = files.map((file) => this.run("verilator", [...flags, file]));
    return {
      seconds: runs.reduce((sum, { seconds }) => sum + seconds, 0),
      refused: runs.filter(({ status }) => status !== 0).length,
    };
  }

  startNode() {
    return this.run(process.execPath, ["-e", "0"], [0]);
  }

  git(...args) {
    this.run("git", args, [0]);
  }

  write(file, text) {
    const absolute = path.join(this.folder, file);
    mkdirSync(path.dirname(absolute), { recursive: true });
    writeFileSync(absolute, text, "latin1");
  }

  /** The time of a run that failed means nothing, so any status but those `expected` ends the benchmark. */
  run(command, args, expected) {
    const start = performance.now();
    const result = spawnSync(command, args, {
      cwd: this.folder,
      env: ENVIRONMENT,
      encoding: "utf8",
      maxBuffer: Infinity,
    });
    const seconds = (performance.now() - start) / 1000;
    if (result.error) throw new Error(`\`${command}\` could not be started; install it, and put it on the PATH.`);
    if (expected && !expected.includes(result.status))
      throw new Error(`\`${command} ${args.join(" ")}\` failed:\n${result.stderr}`);
    return { ...result, seconds };
  }
}
