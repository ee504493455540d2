// Writes code as SystemVerilog. A pipesignal is one variable in each stage, and its replicas are a packed array.
import { INTRINSIC_PREFIX } from "../verilog/elaborate/intrinsics.js";
import type { Code, Reference, Scope, Stretch } from "./model.js";
import type { Output } from "./output.js";
import { assignmentsOf, fullName, type Instance, type PipeSignal, type Use } from "./signals.js";
import { expires, MOST_STAGES, type Staged, type Staging } from "./staging.js";

/** Writes the index of one replicated level, or is undefined for all its replicas. */
type Indices = Map<Scope, (() => void) | undefined>;

/** An escaped identifier, so that the netlist and all findings speak TL-Verilog. */
export function nameOf(signal: PipeSignal, stage: number): string {
  return `\\${fullName(signal)}@${stage} `;
}

export function counterOf({ name }: Scope): string {
  return `\\${name.slice(1)} `;
}

export function unknownValue(cause: string): string {
  return `${INTRINSIC_PREFIX}unknown(${JSON.stringify(cause)})`;
}

/** A Verilog signal that serves as a when condition, some cycles ago. */
export function delayedName(signal: string, cycles: number): string {
  return cycles === 0 ? signal : `\\*${signal}@+${cycles} `;
}

export class ExpressionWriter {
  /** How far each Verilog signal must travel with the transactions whose condition it is. */
  readonly delays = new Map<string, { cycles: number; at: Stretch }>();
  constructor(
    private readonly text: string,
    private readonly out: Output,
    private readonly staging: Staging,
  ) {}

  /** Without `instance`, the code is a range or a bound, in which no pipesignal has a place. */
  code(code: Code, scope: Scope, instance?: Instance): void {
    for (const part of code) {
      if (part.kind === "reference" && instance) this.reference(part, instance);
      else if (part.kind === "counter") this.out.write(unknownValue("the test bench's cycle count is not known"), part);
      else if (part.kind !== "replica") this.out.copy(part);
      else {
        const level = scope.replicated.findLast(({ name }) => name === `/${part.name}`);
        // Otherwise it is a delay, or the index of a level that a caller or an unknown macro supplies.
        if (level) this.out.write(counterOf(level), part);
        else
          this.out.write(
            instance?.statement.form === "assignment"
              ? unknownValue(`\`#${part.name}\` names no replicated scope`)
              : `#${part.name}`,
            part,
          );
      }
    }
  }

  /** The signal's own replica, inside the loops of its scope. */
  replica(signal: PipeSignal, stage: number, at: Stretch): void {
    this.element(signal, stage, this.ownIndices(signal.scope, at), at);
  }

  /** That all whens of an assignment hold, for the transaction that is `later` stages past the statement. */
  condition({ instance, signal }: Use, later: number, at: Stretch, indices = this.ownIndices(signal.scope, at)): void {
    const { out } = this;
    for (const [position, when] of instance.statement.setting.whens.entries()) {
      out.write(position === 0 ? "(" : ") && (", at);
      const [part] = when.condition;
      const verilog = /^\?\*(\w+)$/.exec(this.text.slice(when.start, when.end))?.[1];
      const use = part.kind === "reference" ? instance.uses.get(part) : undefined;
      const stage = use?.stage === undefined ? undefined : use.stage + later;
      if (use && this.staging.reach(use.signal, stage)) {
        const own = use.reference.path.length > 0 ? this.indicesOf(use) : indices;
        this.element(use.signal, stage!, own, at);
        this.selects(use.reference, instance);
      } else if (verilog) {
        if (later > (this.delays.get(verilog)?.cycles ?? 0)) this.delays.set(verilog, { cycles: later, at: when });
        out.write(delayedName(verilog, later), at);
      } else if (when.condition.every(({ kind }) => kind === "text") && later === 0)
        this.code(when.condition, when.scope);
      else out.write(unknownValue(`the condition \`${this.text.slice(when.start, when.end)}\` is not known`), at);
    }
    out.write(")", at);
  }

  private reference(reference: Reference, instance: Instance): void {
    const { out } = this;
    const use = instance.uses.get(reference);
    if (!use) return this.retained(reference, instance);
    const { signal, stage } = use;
    const staged = this.staging.reach(signal, stage);
    if (!staged) {
      const isTooFar = (stage ?? 0) - (this.staging.signals.get(signal)?.first ?? Infinity) > MOST_STAGES;
      const cause = isTooFar ? `goes through more than ${MOST_STAGES} stages` : "has no value in this stage";
      return out.write(unknownValue(`\`$${signal.name}\` ${cause}`), reference);
    }
    const indices = this.indicesOf(use);
    const isOwn = signal.assignments.some((assignment) => assignment.instance === instance);
    const mayBePoison = expires(staged) && stage! > staged.first && !isOwn && [...indices.values()].every(Boolean);
    if (mayBePoison) out.write(`${INTRINSIC_PREFIX}when(`, reference);
    this.element(signal, stage!, indices, reference);
    if (!reference.isAssigned || signal.assignments.length > 1 || staged.shape.type) this.selects(reference, instance);
    else this.code(reference.suffix, signal.scope, instance);
    if (mayBePoison) this.closeWhen(staged, stage!, indices, reference);
    // An empty piece would not carry the end of the reference.
    else out.write(" ", reference);
  }

  private closeWhen({ signal, gated, first }: Staged, stage: number, indices: Indices, at: Stretch): void {
    const whens = gated!.instance.statement.setting.whens.map(({ start, end }) => this.text.slice(start + 1, end));
    this.out.write(", ", at);
    this.condition(gated!, stage - first, at, indices);
    const texts = [fullName(signal), whens.join(" && "), ...this.peersOf(gated!, stage)];
    this.out.write(`, ${texts.map((text) => JSON.stringify(text)).join(", ")})`, at);
  }

  /** The signals that are computed in a stage under the same whens as an assignment, and so may read it freely. */
  private peersOf(gated: Use, stage: number): string[] {
    const whensOf = ({ instance }: Use): string[] =>
      instance.statement.setting.whens.map(({ scope, start, end }) => scope.path + this.text.slice(start, end));
    const needed = whensOf(gated);
    return [...this.staging.signals.values()]
      .filter(
        (peer) => peer.first === stage && peer.gated && needed.every((when) => whensOf(peer.gated!).includes(when)),
      )
      .map(({ signal }) => fullName(signal));
  }

  private retained(at: Reference, instance: Instance): void {
    const targets = assignmentsOf(instance);
    if (targets.length === 0)
      return this.out.write(unknownValue("`$RETAIN` stands in a statement that assigns no pipesignal"), at);
    for (const [position, use] of targets.entries()) {
      if (targets.length > 1) this.out.write(position === 0 ? "{" : ", ", at);
      this.staging.reach(use.signal, use.stage! + 1);
      this.element(use.signal, use.stage! + 1, this.indicesOf(use), at);
      if (use.signal.assignments.length > 1 || use.reference.suffix.length > 0) this.selects(use.reference, instance);
    }
    if (targets.length > 1) this.out.write("}", at);
    this.selects(at, instance);
  }

  private selects({ range, suffix, start, end }: Reference, instance: Instance): void {
    const { scope } = instance.statement.setting;
    if (range) {
      this.out.write("[", { start, end });
      this.code(range, scope, instance);
      this.out.write("]", { start, end });
    }
    this.code(suffix, scope, instance);
  }

  private element(signal: PipeSignal, stage: number, indices: Indices, at: Stretch): void {
    this.out.write(nameOf(signal, stage), at);
    for (const level of signal.scope.replicated) {
      const index = indices.get(level);
      if (!index) return;
      this.out.write("[", at);
      index();
      this.out.write("]", at);
    }
  }

  private ownIndices(scope: Scope, at: Stretch): Indices {
    return new Map(scope.replicated.map((level) => [level, (): void => this.out.write(counterOf(level), at)]));
  }

  /** A level with no index is the reader's own replica of that name. */
  private indicesOf({ reference, signal, instance }: Use): Indices {
    const { scope: from } = instance.statement.setting;
    const { chain, replicated } = signal.scope;
    return new Map(
      replicated.map((level) => {
        const step = reference.path[reference.path.length - chain.length + chain.indexOf(level)] as
          Reference["path"][number] | undefined;
        const index = step?.index;
        if (index) return [level, index === "*" ? undefined : (): void => this.code(index, from, instance)];
        const hasOwn = from.replicated.some(({ name }) => name === level.name);
        return [level, hasOwn ? (): void => this.out.write(counterOf(level), reference) : undefined];
      }),
    );
  }
}
