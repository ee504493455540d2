// Writes a module's TL-X as SystemVerilog: its statements in their place, and at its end the variables and flops.
import { INTRINSIC_PREFIX } from "../verilog/elaborate/intrinsics.js";
import { counterOf, delayedName, ExpressionWriter, nameOf, unknownValue } from "./expressions.js";
import type { Bounds, Entry, Scope, Statement, Stretch } from "./model.js";
import type { Output } from "./output.js";
import { assignmentsOf, fullName, isState, type Instance, type Signals, type Use } from "./signals.js";
import type { Staged, Staging } from "./staging.js";

export class ModuleWriter {
  private readonly expressions: ExpressionWriter;
  /** The loops that are open. Statements under one scope line share one, and so their Verilog declarations. */
  private loops: Entry[] = [];

  constructor(
    text: string,
    private readonly out: Output,
    private readonly signals: Signals,
    private readonly staging: Staging,
  ) {
    this.expressions = new ExpressionWriter(text, out, staging);
  }

  region(statements: readonly Statement[]): void {
    for (const statement of statements) {
      if (statement.form === "declaration") continue;
      for (const instance of this.signals.instances.get(statement) ?? []) {
        if (statement.form === "mention") {
          // It makes no logic, but has its signals staged that far.
          for (const { signal, stage } of instance.uses.values()) this.staging.reach(signal, stage);
          continue;
        }
        if (!this.staging.isBuilt(instance)) continue;
        this.enter(statement.setting.entries.filter(({ scope }) => scope.bounds));
        this.statement(instance);
      }
    }
    this.enter([]);
  }

  /** To be called last: only now is it known how far each signal is staged. */
  ending(): void {
    const all = [...this.staging.signals.values()];
    const written = new Map(all.map((staged) => [staged, staged.first]));
    // A gated flop has its conditions staged as far as itself.
    for (let behind = all; behind.length > 0; behind = all.filter((staged) => written.get(staged)! < staged.last))
      for (const staged of behind) {
        for (let stage = written.get(staged)!; stage < staged.last; stage++) this.flop(staged, stage);
        written.set(staged, staged.last);
      }
    for (const staged of all) this.declare(staged);
    for (const [signal, { cycles, at }] of this.expressions.delays)
      for (let cycle = 1; cycle <= cycles; cycle++) {
        const name = delayedName(signal, cycle);
        this.out.write(`logic ${name}; always_ff @(posedge clk) ${name}<= ${delayedName(signal, cycle - 1)};\n`, at);
      }
  }

  private statement(instance: Instance): void {
    const { out, expressions } = this;
    const { statement } = instance;
    const { form, left, right, setting } = statement;
    const targets = assignmentsOf(instance);
    const states = targets.filter(({ signal }) => isState(signal));
    if (form === "verilog") {
      expressions.code(right, setting.scope, instance);
    } else if (form === "always_comb") {
      out.write("always_comb begin ", statement);
      for (const use of states.filter(({ reference }) => reference.path.length > 0)) this.keepAll(use);
      expressions.code(right, setting.scope, instance);
      out.write(" end", statement);
    } else {
      const held =
        states.length === targets.length && targets.length === 1
          ? this.staging.signals.get(states[0].signal)?.gated
          : undefined;
      out.write(held ? "always_comb if (" : "assign ", statement);
      if (held) {
        expressions.condition(held, 0, statement);
        out.write(") ", statement);
      }
      expressions.code(left, setting.scope, instance);
      out.write("=", statement);
      expressions.code(right, setting.scope, instance);
      out.write(";", { start: statement.start, end: statement.end + 1 });
      if (held) this.keep(held);
    }
    out.write("\n", statement);
  }

  private keep({ signal, stage, instance: { statement } }: Use): void {
    this.staging.reach(signal, stage! + 1);
    this.out.write(" else ", statement);
    this.expressions.replica(signal, stage!, statement);
    this.out.write(" = ", statement);
    this.expressions.replica(signal, stage! + 1, statement);
    this.out.write(";", statement);
  }

  /** A block that writes one element of an array of state leaves the others as they are. */
  private keepAll({ signal, stage, reference, instance }: Use): void {
    const around = instance.statement.setting.scope;
    if (!signal.scope.chain.includes(around)) return;
    this.staging.reach(signal, stage! + 1);
    const own = around.replicated.map((level) => `[${counterOf(level)}]`).join("");
    this.out.write(`${nameOf(signal, stage!)}${own} = ${nameOf(signal, stage! + 1)}${own}; `, reference);
  }

  private flop({ signal, first, gated }: Staged, stage: number): void {
    const { out, expressions } = this;
    const at = placeOf(signal);
    const isGated = gated && (!isState(signal) || stage === first);
    if (!isGated)
      return out.write(`always_ff @(posedge clk) ${nameOf(signal, stage + 1)}<= ${nameOf(signal, stage)};\n`, at);
    const { replicated } = signal.scope;
    for (const level of replicated) this.openLoop(level, level.bounds!, at);
    out.write("always_ff @(posedge clk) if (", at);
    expressions.condition(gated, stage - first, at);
    out.write(") ", at);
    expressions.replica(signal, stage + 1, at);
    out.write(" <= ", at);
    expressions.replica(signal, stage, at);
    out.write(`;${" end".repeat(replicated.length)}\n`, at);
  }

  private declare({ signal, shape: { type, bits, range }, first, last, source }: Staged): void {
    const { out, expressions } = this;
    const { scope } = signal;
    const at = placeOf(signal);
    if (type) out.copy(type);
    else out.write("logic", at);
    for (const { bounds } of scope.replicated) {
      out.write("[", at);
      expressions.code(bounds!.high, scope);
      out.write(":", at);
      expressions.code(bounds!.low, scope);
      out.write("]", at);
    }
    if (bits) out.write(`[${bits.high}:${bits.low}]`, at);
    if (range) {
      out.write("[", at);
      expressions.code(range, scope);
      out.write("]", at);
    }
    const names = Array.from({ length: last - first + 1 }, (_, later) => nameOf(signal, first + later));
    out.write(` ${names.join(",")};\n`, at);
    if (source === "statements") return;
    const value =
      source === "free"
        ? `${INTRINSIC_PREFIX}free()`
        : unknownValue(`the value of \`${fullName(signal)}\` is not known`);
    out.write(`assign ${names[0]}= ${value};\n`, at);
  }

  private enter(entries: Entry[]): void {
    let shared = 0;
    while (shared < entries.length && entries[shared] === this.loops[shared]) shared++;
    for (const entry of this.loops.slice(shared)) this.out.write("end\n", entry);
    for (const entry of entries.slice(shared)) this.openLoop(entry.scope, entry.subset ?? entry.scope.bounds!, entry);
    this.loops = entries;
  }

  private openLoop(scope: Scope, { high, low }: Bounds, at: Stretch): void {
    const counter = counterOf(scope);
    this.out.write(`for (genvar ${counter}= (`, at);
    this.expressions.code(low, scope.parent!);
    this.out.write(`); ${counter}<= (`, at);
    this.expressions.code(high, scope.parent!);
    this.out.write(`); ${counter}++) begin\n`, at);
  }
}

function placeOf({ assignments, reads, type }: Staged["signal"]): Stretch {
  return (assignments.at(0) ?? reads.at(0))?.reference ?? type ?? { start: 0, end: 0 };
}
