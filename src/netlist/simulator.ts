import { compute, mask } from "./arithmetic.js";
import { isOperator, type Node, type NodeOf } from "./node.js";

/** The value of an input, a frozen value or an opaque one. What does not change is asked for in cycle 0 only. */
export type Stimulus = (node: Node, cycle: number) => bigint;

/** One run of a linked circuit, evaluated on demand. Reset takes the cycles from `-resetCycles` to -1. */
/** How far back a register that depends on itself is followed on the call stack. */
const MOST_NESTED_CYCLES = 32;

export class Simulation {
  private readonly values: Map<Node, bigint>[] = [];
  /** The registers that are being evaluated, each with the latest cycle in which it is. */
  private readonly pending = new Map<Node, number>();

  constructor(
    readonly resetCycles: number,
    private readonly stimulus: Stimulus,
  ) {}

  value(node: Node, cycle: number): bigint {
    if (node.op === "const") return node.value;
    const known = (this.values[cycle + this.resetCycles] ??= new Map());
    let value = known.get(node);
    if (value === undefined) known.set(node, (value = this.evaluate(node, cycle)));
    return value;
  }

  holds(condition: Node, cycle: number): boolean {
    return this.value(condition, cycle) !== 0n;
  }

  private evaluate(node: Node, cycle: number): bigint {
    if (isOperator(node)) return compute(node.op, node.width, node.args, node.offset, (arg) => this.value(arg, cycle));
    switch (node.op) {
      case "register":
        if (cycle > -this.resetCycles) return this.stored(node, cycle);
        return node.ref.initial ? this.value(node.ref.initial, cycle) : 0n;
      case "read":
        return this.read(node, cycle);
      case "resetting":
        return cycle < 0 ? 1n : 0n;
      default:
        if (isSteady(node)) return cycle === 0 ? this.stimulus(node, 0) : this.value(node, 0);
        return cycle < 0 ? 0n : this.stimulus(node, cycle);
    }
  }

  private stored(node: NodeOf<"register">, cycle: number): bigint {
    if (cycle < MOST_NESTED_CYCLES) return this.value(node.ref.next, cycle - 1);
    const latest = this.pending.get(node);
    if (latest === undefined) this.pending.set(node, cycle);
    else if (latest - cycle >= MOST_NESTED_CYCLES) {
      this.pending.delete(node);
      for (let past = 0; past < cycle; past++) this.value(node, past);
    }
    const value = this.value(node.ref.next, cycle - 1);
    this.pending.delete(node);
    return value;
  }

  /** Looks back for the last write of each bit, so that a memory costs nothing for its size. */
  private read(node: NodeOf<"read">, cycle: number): bigint {
    const address = this.value(node.args[0], cycle);
    let word = 0n;
    let missing = mask(node.width);
    const latestFirst = node.ref.ports().toReversed();
    for (let past = cycle - 1; past >= -this.resetCycles && missing; past--) {
      for (const port of latestFirst) {
        if (!this.holds(port.enable, past) || this.value(port.address, past) !== address) continue;
        word |= (this.value(port.data, past) << BigInt(port.offset)) & missing;
        missing &= ~(mask(port.data.width) << BigInt(port.offset));
      }
    }
    return word | ((node.ref.initial.get(Number(address)) ?? 0n) & missing);
  }
}

/** Whether a free value is one for the whole run. */
export function isSteady(node: Node): boolean {
  return node.op === "frozen" || (node.op === "opaque" && node.ref.steady === true);
}
