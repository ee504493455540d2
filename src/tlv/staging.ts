// Decides what becomes of each pipesignal: its first stage, its last, and the conditions that gate its flops.
import { isUnknown, referencesOf, type Code, type Statement, type When } from "./model.js";
import type { Surroundings } from "./review.js";
import type { Shape, Shapes } from "./shapes.js";
import { isOpen, isState, type Instance, type PipeSignal, type Use } from "./signals.js";

export interface Staged {
  signal: PipeSignal;
  shape: Shape;
  first: number;
  last: number;
  /** Where its value comes from. */
  source: "statements" | "free" | "unknown";
  /** The assignment whose whens gate it. */
  gated?: Use;
}

/** More than any pipeline has. A reference further away reads an unknown value. */
export const MOST_STAGES = 16_384;

export class Staging {
  /** A signal that has no shape, or whose replicas cannot be counted, has no entry. */
  readonly signals = new Map<PipeSignal, Staged>();

  constructor(
    all: readonly PipeSignal[],
    private readonly shapes: Shapes,
    private readonly surroundings: Surroundings,
    /** Whether some Verilog names what only a caller could supply. */
    private readonly needsCaller: (code: Code) => boolean,
    private readonly isUnusable: (statement: Statement) => boolean,
  ) {
    for (const signal of all) {
      const shape = shapes.of(signal);
      const bounds = signal.scope.replicated.flatMap((scope) => [...scope.bounds!.high, ...scope.bounds!.low]);
      if (
        !shape ||
        signal.scope.chain.some((scope) => scope.isUnknown) ||
        needsCaller([...(shape.range ?? []), ...bounds])
      )
        continue;
      if (shape.type && surroundings === "body") continue;
      this.signals.set(signal, this.stagedOf(signal, shape));
    }
    // A statement needs all its targets, and they need it.
    for (let isSettled = false; !isSettled;) {
      const lost = [...this.signals.values()].filter(
        ({ source, signal }) =>
          source === "statements" && !signal.assignments.every(({ instance }) => this.isBuilt(instance)),
      );
      for (const staged of lost) Object.assign(staged, { source: "unknown", gated: undefined });
      isSettled = lost.length === 0;
    }
  }

  /** Whether a statement can be written out as it is. */
  isBuilt({ statement, uses }: Instance): boolean {
    const { stage, setting, left, right } = statement;
    const code = [...left, ...right];
    const bounds = setting.entries.flatMap(({ scope, subset = scope.bounds }) =>
      subset ? [...subset.high, ...subset.low] : [],
    );
    if (stage === undefined || this.isUnusable(statement) || setting.scope.chain.some((scope) => scope.isUnknown))
      return false;
    if (isUnknown([...code, ...bounds]) || this.needsCaller([...code, ...bounds])) return false;
    return referencesOf(code).every((reference) => {
      const use = uses.get(reference);
      if (!use) return reference.name === "RETAIN";
      return !reference.isAssigned || this.signals.get(use.signal)?.source === "statements";
    });
  }

  /** The signal, if it exists in that stage. Its flops then reach that far. */
  reach(signal: PipeSignal, stage: number | undefined): Staged | undefined {
    const staged = this.signals.get(signal);
    if (!staged || stage === undefined || stage < staged.first || stage > staged.first + MOST_STAGES) return undefined;
    staged.last = Math.max(staged.last, stage);
    return staged;
  }

  private stagedOf(signal: PipeSignal, shape: Shape): Staged {
    const { assignments, reads, scope } = signal;
    const assignment = assignments.at(0);
    const agree = assignments.every((use) => use.stage !== undefined && !this.shapes.rivalOf(use));
    if (assignment && agree) {
      const { whens } = assignment.instance.statement.setting;
      const isAlike = ({ instance }: Use): boolean => sameWhens(instance.statement.setting.whens, whens);
      const gated =
        whens.length > 0 && assignments.every(isAlike) && whens.every((when) => scope.chain.includes(when.scope));
      return {
        signal,
        shape,
        first: assignment.stage!,
        last: assignment.stage!,
        source: "statements",
        gated: gated ? assignment : undefined,
      };
    }
    const stages = reads.flatMap(({ stage }) => stage ?? []);
    const first = stages.reduce((least, stage) => Math.min(least, stage), stages.at(0) ?? 0);
    const isFree = !assignment && this.surroundings === "makerchip" && !isOpen(scope);
    return { signal, shape, first, last: first, source: isFree ? "free" : "unknown" };
  }
}

/** Whether a reader in a later stage sees poison while the whens were false. A register by design holds its value. */
export function expires({ signal, gated }: Staged): boolean {
  return gated !== undefined && !isState(signal) && !gated.reference.alignment;
}

function sameWhens(a: readonly When[], b: readonly When[]): boolean {
  return a.length === b.length && a.every((when, at) => when === b[at]);
}
