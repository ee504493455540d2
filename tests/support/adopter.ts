import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { packagePath } from "../../src/source/package-root.js";
import { binary, createProject, createRepository, type Files, type Project } from "./project.js";

const example = (kind: string, name: string) =>
  fs
    .readFileSync(packagePath("rules", "valid-dropped", `${kind}.sv`), "utf8")
    .replaceAll("beat_", "m_axis_t")
    .replace("heartbeat", name);

/** A module that withdraws an offer on a standard bus, which is an error. */
export const hazard = (name: string) =>
  example("fail", name)
    .replace("input  logic rst,", "input  logic rst,\n  output logic [7:0] m_axis_tdata,")
    .replace("endmodule", "  assign m_axis_tdata = 0;\nendmodule");
export const sound = (name: string) =>
  hazard(name).replace("<= &timer;", "<= &timer || (m_axis_tvalid && !m_axis_tready);");

/** Someone at work in a repository, with a home folder and a git config of their own. */
export class Adopter {
  readonly home = createProject({ ".gitconfig": "[user]\nname = Test\nemail = test@example.invalid\n" });
  readonly env: NodeJS.ProcessEnv = {
    HOME: this.home.root,
    XDG_CONFIG_HOME: this.home.path("config"),
    PRE_COMMIT_HOME: this.home.path("pre-commit"),
    GIT_CONFIG_GLOBAL: this.home.path(".gitconfig"),
    HUSKY: undefined,
    SKIP: undefined,
  };

  constructor(readonly project: Project) {}

  run(command: string, args: string[], { cwd = "", env = {} }: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
    const { status, stdout, stderr, error } = spawnSync(command, args, {
      cwd: path.resolve(this.project.root, cwd),
      env: { ...process.env, NO_COLOR: "1", ...this.env, ...env },
      encoding: "utf8",
    });
    if (error) throw error;
    return { status, output: stdout + stderr };
  }

  /** Runs `init`, which must succeed, and returns what it printed. */
  init(args: string[] = [], options: Parameters<Adopter["run"]>[2] = {}) {
    const { status, output } = this.run(process.execPath, [binary, "init", ...args], options);
    expect(status, output).toBe(0);
    return output;
  }

  /** Writes files, stages all and calls `git commit`. */
  commit(files: Files = {}, env: NodeJS.ProcessEnv = {}) {
    this.project.write(files).git("add", "--all");
    return this.run("git", ["commit", "--allow-empty", "--message", "Change"], { env });
  }

  read(file: string) {
    return fs.readFileSync(this.project.path(file), "utf8");
  }

  has(file: string) {
    return fs.existsSync(this.project.path(file));
  }

  writeScript(file: string, text: string | Buffer) {
    this.project.write({ [file]: text });
    fs.chmodSync(this.project.path(file), 0o755);
  }

  /** A PATH with these programs and no others. */
  pathWith(...programs: string[]) {
    const folder = createProject();
    for (const program of programs)
      fs.symlinkSync(this.run("sh", ["-c", `command -v ${program}`]).output.trim(), folder.path(program));
    return folder.root;
  }

  /** Every file with its mode, time and content, git's own included. */
  snapshot() {
    return fs.readdirSync(this.project.root, { recursive: true, encoding: "utf8" }).flatMap((name) => {
      const stats = fs.lstatSync(this.project.path(name));
      return stats.isFile() ? [[name, stats.mode, stats.mtimeMs, this.read(name)]] : [];
    });
  }
}

/** In a repository whose history holds one hazard. */
export function createAdopter(files: Files = {}) {
  return new Adopter(createRepository({ "rtl/old.sv": hazard("old"), ...files }).commit());
}
