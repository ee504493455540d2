// How wide a pipesignal is, and whether its assignments agree.
import { isUnknown, type Code, type Stretch } from "./model.js";
import { isForSubset, type PipeSignal, type Use } from "./signals.js";

export interface Bits {
  high: number;
  low: number;
}

/** With none of its keys, one bit. */
export interface Shape {
  type?: Stretch;
  bits?: Bits;
  /** A range that is no pair of numbers. */
  range?: Code;
}

export class Shapes {
  constructor(private readonly text: string) {}

  /** Undefined if it did not expand. `$ANY` takes it from the source; what nothing assigns, from its uses. */
  of(signal: PipeSignal): Shape | undefined {
    const kin = new Set([signal]);
    for (const each of kin) {
      const declaring = each.assignments.filter(({ reference }) => reference.name !== "ANY");
      const type = each.type ?? declaring.find(({ instance }) => instance.statement.type)?.instance.statement.type;
      if (type) return { type };
      if (declaring.length > 0) return this.spanning(declaring);
      for (const { instance } of each.assignments)
        for (const { reference, signal: source } of instance.uses.values())
          if (reference.name === "ANY") kin.add(source);
    }
    const reads = [...kin].flatMap((each) => each.reads);
    const bits = reads.flatMap((use) => this.bitsOf(use) ?? []);
    if (bits.length > 0) return { bits: { high: Math.max(...bits.map(({ high }) => high)), low: 0 } };
    return this.spanning(reads.filter(({ reference }) => this.isConstantRange(reference.range)).slice(0, 1));
  }

  /** An earlier assignment with which this one collides. */
  rivalOf(use: Use): Use | undefined {
    const { assignments } = use.signal;
    return assignments
      .slice(0, assignments.indexOf(use))
      .find((earlier) => earlier.instance !== use.instance && this.collide(earlier, use));
  }

  /** Where it takes replicas or fields to tell, the netlist does. */
  private collide(a: Use, b: Use): boolean {
    if (a.stage !== b.stage && a.stage !== undefined && b.stage !== undefined) return true;
    const isPartial = ({ reference, instance }: Use): boolean =>
      reference.suffix.length + reference.path.length > 0 || isForSubset(instance.statement);
    const [x, y] = [this.bitsOf(a), this.bitsOf(b)];
    return !isPartial(a) && !isPartial(b) && !(x && y && (x.high < y.low || y.high < x.low));
  }

  private spanning(uses: readonly Use[]): Shape | undefined {
    const ranged = uses.filter(({ reference }) => reference.range);
    const bits = ranged.flatMap((use) => this.bitsOf(use) ?? []);
    const range = ranged.at(0)?.reference.range;
    if (!range) return {};
    if (isUnknown(range)) return undefined;
    if (bits.length < ranged.length) return { range };
    return { bits: { high: Math.max(...bits.map(({ high }) => high)), low: Math.min(...bits.map(({ low }) => low)) } };
  }

  private bitsOf({ reference: { range } }: Use): Bits | undefined {
    const [, high, low = high] = /^\s*(\d+)\s*(?::\s*(\d+)\s*)?$/.exec(this.textOf(range)) ?? [];
    return high && Number(high) >= Number(low) ? { high: Number(high), low: Number(low) } : undefined;
  }

  private isConstantRange(range: Code | undefined): boolean {
    return !!range?.every(({ kind }) => kind === "text") && /[^+-]:/.test(this.textOf(range));
  }

  private textOf(code: Code = []): string {
    return code.map(({ start, end }) => this.text.slice(start, end)).join("");
  }
}
