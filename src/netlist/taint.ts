// Tracks poison beside the control logic: one shadow bit for each range of bits that is asked about, so that
// multipliers and wide data paths are never looked into. Where a shadow is low, no source has any effect.
import { Influence } from "./influence.js";
import { HIGH, isZero, LOW, partsIn, type Logic } from "./logic.js";
import { register, type Node, type NodeOf, type Ram } from "./node.js";
import { RangeMemo } from "./range-memo.js";

/** For a free or lent value, when it is poison. For a register, whether it is at power-up. Undefined for all else. */
export type Sources = (node: Node) => Node | undefined;

/** A register that shifts, as in a divider, would be asked about every range of its bits. Further ones share its whole shadow. */
const MOST_RANGES = 16;

export class Taint {
  private readonly influence: Influence;
  private readonly shadows = new RangeMemo<Node>();
  private readonly rangeCounts = new Map<Node, number>();
  private readonly spoilt = new Map<Ram, Node>();

  constructor(
    private readonly logic: Logic,
    private readonly sources: Sources,
    /** Looks at one cycle only, in which all state is clean. */
    private readonly isWithinCycle = false,
    /** May tell exactly when some bits of a register, or a comparison, are poison. */
    private readonly exactly?: (node: Node, offset: number, width: number) => Node | undefined,
  ) {
    this.influence = new Influence((node) => sources(node) !== undefined);
  }

  /** High where any of these bits may be poison. */
  of(node: Node, offset = 0, width = node.width): Node {
    if (!this.influence.reaches(node)) return LOW;
    return (
      this.shadows.get(node, offset, width) ?? this.shadows.set(node, offset, width, this.build(node, offset, width))
    );
  }

  private build(node: Node, offset: number, width: number): Node {
    const { logic } = this;
    const [first, second, third] = node.args;
    const part = (arg: Node): Node => this.of(arg, offset, width);
    switch (node.op) {
      case "register": {
        if (this.isWithinCycle) return LOW;
        const exact = this.exactly?.(node, offset, width);
        if (exact) return exact;
        if (width > 1 && width < node.width && this.countRangeOf(node) > MOST_RANGES) return this.of(node);
        const { initial } = node.ref;
        return shadow(this.sources(node) ?? (initial ? part(initial) : LOW), () => part(node.ref.next));
      }
      case "read":
        return logic.or(this.of(first), this.isWithinCycle ? LOW : this.everSpoilt(node));
      case "lend":
        return logic.or(this.sources(node) ?? LOW, part(first));
      case "slice":
        return this.of(first, node.offset + offset, width);
      case "concat":
        return logic.any(partsIn(node.args, offset, width, (arg, at, size) => this.of(arg, at, size)));
      case "not":
      case "xor":
        return logic.any(node.args.map(part));
      case "and":
      case "or": {
        const lets = (arg: Node): Node => this.letsThrough(node.op === "and", logic.slice(arg, offset, width));
        const [a, b] = [part(first), part(second)];
        return logic.any([logic.and(a, b), logic.and(a, lets(second)), logic.and(b, lets(first))]);
      }
      case "mux": {
        const [select, then, otherwise] = [this.of(first), part(second), part(third)];
        const chosen = logic.mux(first, then, otherwise);
        if (isZero(select)) return chosen;
        const [a, b] = [logic.slice(second, offset, width), logic.slice(third, offset, width)];
        const differ = node.width <= MOST_CONTROL_BITS ? logic.differ(a, b) : HIGH;
        return logic.mux(select, logic.any([then, otherwise, differ]), chosen);
      }
      case "add":
      case "sub":
      case "mul":
        return logic.any(node.args.map((arg) => this.of(arg, 0, offset + width)));
      case "eq":
        return this.exactly?.(node, offset, width) ?? logic.any(node.args.map((arg) => this.of(arg)));
      default:
        return this.sources(node) ?? logic.any(node.args.map((arg) => this.of(arg)));
    }
  }

  private countRangeOf(register: Node): number {
    const count = (this.rangeCounts.get(register) ?? 0) + 1;
    this.rangeCounts.set(register, count);
    return count;
  }

  /** Whether one operand leaves the other any say. Only masks are looked at, so that data stays out of the cone. */
  private letsThrough(isAnd: boolean, operand: Node): Node {
    const { logic } = this;
    if (operand.op === "not") return this.letsThrough(!isAnd, operand.args[0]);
    if (operand.op === "concat") return logic.any(operand.args.map((part) => this.letsThrough(isAnd, part)));
    const bits = operand.op === "repeat" ? operand.args[0] : operand;
    if (bits.width > MOST_CONTROL_BITS && bits.op !== "const") return HIGH;
    return logic.nonZero(isAnd ? bits : logic.not(bits));
  }

  private everSpoilt({ ref: ram }: NodeOf<"read">): Node {
    const { logic } = this;
    let spoilt = this.spoilt.get(ram);
    if (!spoilt) {
      const spoils = (): Node[] =>
        ram
          .ports()
          .map(({ enable, address, data }) =>
            logic.or(this.of(enable), logic.and(enable, logic.or(this.of(address), this.of(data)))),
          );
      this.spoilt.set(ram, (spoilt = shadow(LOW, (self) => logic.any([self, ...spoils()]))));
    }
    return spoilt;
  }
}

function shadow(initial: Node, next: (self: Node) => Node): Node {
  return register(1, initial, next, true);
}

/** Up to this width a value counts as control, and is compared exactly. */
export const MOST_CONTROL_BITS = 6;
