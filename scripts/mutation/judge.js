// Decides with Yosys and ABC, and none of our engine, whether a design keeps its duties.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { boundaryOf, Unjudged } from "./boundary.js";
import { AS_BUILT, benchesFor, GOALS, ZEROED } from "./duties.js";

/** Yosys makes a flip-flop of each bit. */
const MOST_MEMORY_BITS = 4096;
/** The bounds count work, so that verdicts are the same on any machine. The time limit is only for a runaway. */
const ENGINES = ["scorr; pdr -F 40 -C 1000", "bmc3 -F 32 -C 1000"];
const MOST_SECONDS = 20;
const LATCH = /^(\.latch \S+ \S+) .* (\d)$/gm;

/** Judges one module, and its mutants, under one set of parameters. Each design must have been written to `folder`. */
export class Judge {
  /** The time spent in each tool. */
  seconds = { yosys: 0, "berkeley-abc": 0 };
  /** Many mutants are in code that the parameters switch off, and leave the circuit as it was. */
  #verdicts = new Map();
  #ownLatches;

  /** Throws `Unjudged` if the module is beyond the judge. */
  constructor(design, parameters, folder, isWanted = () => true) {
    this.folder = folder;
    this.parameters = parameters;
    this.#yosys([...this.#elaborate(design), "write_json netlist.json"]);
    const netlist = JSON.parse(this.#read("netlist.json")).modules[AS_BUILT];
    const memoryBits = Object.values(netlist.memories ?? {}).reduce((sum, { width, size }) => sum + width * size, 0);
    if (memoryBits > MOST_MEMORY_BITS) throw new Unjudged(`over ${MOST_MEMORY_BITS} bits of memory`);
    const boundary = boundaryOf(netlist, design.contracts[design.name]);
    this.sent = boundary.channels.filter(({ valid, ready }) => ready && !valid.isInput);
    const benches = benchesFor(boundary).filter(({ duties }) => duties.some(isWanted));
    if (benches.length === 0) throw new Unjudged("no duty");
    this.assertions = this.#compile(benches, boundary).filter(({ duty }) => isWanted(duty));
  }

  /** The first duty that is `broken`, and those left `undecided`. Throws `Unjudged` if Yosys rejects the design. */
  verdict(design) {
    const { gates, hasReadyPath } = this.#synthesise(design);
    const key = createHash("sha256").update(gates).digest("hex");
    if (!this.#verdicts.has(key)) this.#verdicts.set(key, this.#prove(gates, hasReadyPath));
    return this.#verdicts.get(key);
  }

  /** Drops the verdicts and the times so far. */
  forget() {
    this.seconds = { yosys: 0, "berkeley-abc": 0 };
    this.#verdicts.clear();
  }

  /** The benches are the same for every mutant, so they are turned into gates once, around empty copies. */
  #compile(benches, { ports }) {
    const heads = ports.map(({ name, isInput, width }) => `${isInput ? "input" : "output"} [${width - 1}:0] ${name}`);
    const copies = [AS_BUILT, ZEROED].map((name) => `(* blackbox *) module ${name} (${heads.join(", ")}); endmodule\n`);
    benches.forEach((bench, at) => this.#write(`bench${at}.judge`, copies.join("") + bench));
    this.#yosys(
      benches.map(
        (_, at) =>
          `design -reset; read_verilog bench${at}.judge; hierarchy -top judge_bench; proc; opt_expr -fine; wreduce; techmap; opt_clean; write_blif bench${at}.blif`,
      ),
    );
    return benches.flatMap(({ duties }, at) => {
      const bench = this.#read(`bench${at}.blif`).replace(LATCH, "$1 $2");
      return duties.map((duty, output) => ({ duty, bench, output }));
    });
  }

  #synthesise(design) {
    const select = (kind, role) => this.sent.map((channel) => `${kind}:${channel[role].name}`).join(" ");
    this.#yosys([
      ...this.#elaborate(design),
      // Without -keepdc, a register with no initial value would be given whichever suits the optimiser.
      "memory_collect; memory_map; async2sync; dffunmap; opt_expr -keepdc -fine; opt_clean; techmap; opt_expr -keepdc",
      "setundef -undriven -zero; opt_clean -purge; check -assert; write_blif design.blif",
      `select -set readies ${select("i", "ready") || "x:* %n x:* %i"}; select -set valids ${select("o", "valid") || "@readies"}`,
      "select -write paths.txt @readies %co*:-$_DFF_P_ @valids %i",
    ]);
    const blif = this.#read("design.blif").replace(/^#.*/, "");
    if (/^\.(subckt|latch \S+ \S+ (?!re ))/m.test(blif)) throw new Unjudged("a latch, a falling edge or a black box");
    // Yosys's own names tell where a gate came from, which would make equal circuits differ.
    const numbers = new Map();
    const gates = blif.replace(
      /(?<= )\$\S+/g,
      (net) => numbers.get(net) ?? numbers.set(net, `$${numbers.size}`).get(net),
    );
    return { gates, hasReadyPath: this.#read("paths.txt").trim() !== "" };
  }

  #prove(gates, hasReadyPath) {
    const zeroed = gates
      .replace(AS_BUILT, ZEROED)
      .replace(LATCH, (_, latch, start) => `${latch} ${start === "1" ? 1 : 0}`);
    const copies = [
      [AS_BUILT, gates.replace(LATCH, "$1 $2")],
      [ZEROED, zeroed],
    ];
    const undecided = [];
    for (const { duty, bench, output } of this.assertions) {
      if (duty === "ready-path" && !hasReadyPath) continue;
      this.#write("whole.blif", bench + copies.map(([name, text]) => (bench.includes(name) ? text : "")).join(""));
      const holds = ENGINES.reduce((answer, engine) => answer ?? this.#holds(output, engine), undefined);
      if (holds === GOALS.includes(duty)) return { broken: duty, undecided };
      if (holds === undefined) undecided.push(duty);
    }
    return { broken: undefined, undecided };
  }

  /** True if proved, false if a trace breaks it, and otherwise undefined. `undc` frees what has no initial value. */
  #holds(output, engine) {
    const script = `read_blif whole.blif; undc; strash; zero; cone -s -O ${output}; scleanup; ${engine}`;
    const { stdout, stderr, error } = this.#run("berkeley-abc", ["-c", script]);
    if (/was asserted in frame/.test(stdout)) return false;
    if (/Property proved|Explored all/.test(stdout)) return true;
    if (error || /UNDECIDED|No output asserted/.test(stdout)) return undefined;
    throw new Unjudged(`ABC: ${`${stdout}${stderr}`.trim().split("\n").slice(1).join(" ").trim()}`);
  }

  #elaborate({ name, sources, headers }) {
    const includes = new Set(headers.flatMap(({ file }) => [path.dirname(file), path.dirname(path.dirname(file))]));
    const flags = [...includes].filter((folder) => !/\s/.test(folder)).map((folder) => `-I${folder} `);
    const values = Object.entries(this.parameters).map(([key, value]) => ` -chparam ${key} ${value}`);
    return [
      ...[...sources.keys()].map(
        (file) => `read_verilog -defer ${/\.sv$/i.test(file) ? "-sv " : ""}${flags.join("")}"${file}"`,
      ),
      `hierarchy -check -top ${name}${values.join("")}; proc -norom; flatten; rename -top ${AS_BUILT}`,
      "chformal -remove; opt_expr -keepdc; opt_clean",
    ];
  }

  #yosys(commands) {
    this.#write("judge.ys", commands.join("\n"));
    const { status, stderr } = this.#run("yosys", ["-q", "-W", "^Latch inferred", "-s", "judge.ys"]);
    if (status === 0) {
      // A loop through a choice can pass for a latch. The module's own, such as its loop variables, do no harm.
      const latches = stderr.match(/Latch inferred/g)?.length ?? 0;
      if (latches > (this.#ownLatches ??= latches)) throw new Unjudged("Yosys: a new latch");
      return;
    }
    const cause = /logic loop/.test(stderr) ? "a combinational loop" : /ERROR: (.*)/.exec(stderr)?.[1];
    throw new Unjudged(`Yosys: ${cause ?? "out of time"}`);
  }

  #run(command, args) {
    const start = performance.now();
    const options = { cwd: this.folder, encoding: "utf8", maxBuffer: Infinity, timeout: MOST_SECONDS * 1000 };
    const result = spawnSync(command, args, options);
    if (result.error?.code === "ENOENT")
      throw new Error(`\`${command}\` could not be started; install it, and put it on the PATH.`);
    this.seconds[command] += (performance.now() - start) / 1000;
    return result;
  }

  #read(file) {
    return readFileSync(path.join(this.folder, file), "utf8");
  }

  #write(file, text) {
    writeFileSync(path.join(this.folder, file), text);
  }
}
