// Encodes one step of a linked circuit as gates, one bit at a time and only as far as a check needs.
import type { Node, NodeOf } from "../netlist/node.js";
import { isSteady } from "../netlist/simulator.js";
import { FALSE, not, TRUE, type Aig, type Lit } from "./bits/aig.js";
import type { MemoryModel } from "./memory-model.js";
import { difference, division, equal, less, product, shifted, sum } from "./word-operators.js";

/** A product or quotient of more cells gives an arbitrary value: sound for proofs, and traces are replayed. */
const MOST_ARITHMETIC_CELLS = 1200;
const UNSET = -1;

/** Thrown when the gates outnumber `mostGates`. */
export class TooLarge extends Error {}

/** What lasts from one step to the next. */
export interface State {
  register(node: NodeOf<"register">, index: number): Lit;
  steady(node: Node, index: number): Lit;
  isTied?(node: Node): boolean;
  /** May give a comparison's outcome, in which case its operands are not encoded. */
  standIn?(node: Node): Lit | undefined;
  mostGates: number;
}

export class BitBlaster {
  private readonly bits = new Map<Node, Int32Array>();

  constructor(
    private readonly aig: Aig,
    private readonly memories: MemoryModel,
    private readonly state: State,
  ) {}

  /** The literal of a bit, if some check has needed it. */
  known(node: Node, index: number): Lit | undefined {
    const lit = this.bits.get(node)?.[index];
    return lit === UNSET ? undefined : lit;
  }

  /** Literals of which one holds exactly when a condition does. A difference of words gives one for each bit. */
  cases(node: Node): Lit[] {
    const { aig } = this;
    const [first, second] = node.args;
    if (node.op === "or") return [...this.cases(first), ...this.cases(second)];
    if (node.op === "not" && first.op === "eq") {
      const other = this.word(first.args[1]);
      return this.word(first.args[0]).map((bit, at) => aig.xor(bit, other[at]));
    }
    if (node.op !== "and") return [this.bit(node, 0)];
    const guard = this.bit(first, 0);
    return guard === FALSE ? [] : this.cases(second).map((lit) => aig.and(guard, lit));
  }

  private word(node: Node): Lit[] {
    return Array.from({ length: node.width }, (_, index) => this.bit(node, index));
  }

  bit(node: Node, index: number): Lit {
    if (node.op === "const") return (node.value >> BigInt(index)) & 1n ? TRUE : FALSE;
    if (node.op === "slice") return this.bit(node.args[0], node.offset + index);
    let bits = this.bits.get(node);
    if (!bits) this.bits.set(node, (bits = new Int32Array(node.width).fill(UNSET)));
    if (bits[index] === UNSET) {
      const encoded = this.encode(node, index);
      if (typeof encoded === "number") bits[index] = encoded;
      else bits.set(encoded);
      if (this.aig.size > this.state.mostGates) throw new TooLarge();
    }
    return bits[index];
  }

  /** One bit, or the whole word where its bits are made together. */
  private encode(node: Node, index: number): Lit | Lit[] {
    const { aig } = this;
    const [first, second, third] = node.args;
    switch (node.op) {
      case "not":
        return not(this.bit(first, index));
      case "and":
      case "or": {
        const a = this.bit(first, index);
        return a === (node.op === "and" ? FALSE : TRUE) ? a : aig[node.op](a, this.bit(second, index));
      }
      case "xor":
        return aig.xor(this.bit(first, index), this.bit(second, index));
      case "mux": {
        const select = this.bit(first, 0);
        if (select === TRUE || select === FALSE) return this.bit(select === TRUE ? second : third, index);
        return aig.mux(select, this.bit(second, index), this.bit(third, index));
      }
      case "lend":
        return this.bit(first, index);
      case "repeat":
        return this.bit(first, 0);
      case "concat": {
        let part = 0;
        for (; index >= node.args[part].width; part++) index -= node.args[part].width;
        return this.bit(node.args[part], index);
      }
      case "register":
        return this.state.register(node, index);
      case "read":
        return this.bit(this.memories.lower(node), index);
      case "resetting":
        return FALSE;
      case "input":
      case "frozen":
      case "opaque":
        if (this.state.isTied?.(node)) return FALSE;
        return isSteady(node) ? this.state.steady(node, index) : aig.input();
      default:
        return this.state.standIn?.(node) ?? this.arithmetic(node, this.word(first), second ? this.word(second) : []);
    }
  }

  private arithmetic({ op }: Node, a: Lit[], b: Lit[]): Lit | Lit[] {
    const { aig } = this;
    const count = (bits: Lit[]): number => bits.filter((bit) => bit !== FALSE).length;
    const arbitrary = (): Lit[] => a.map(() => aig.input());
    switch (op) {
      case "add":
        return sum(aig, a, b);
      case "sub":
        return difference(aig, a, b);
      case "mul":
        return count(a) * count(b) > MOST_ARITHMETIC_CELLS ? arbitrary() : product(aig, a, b);
      case "div":
      case "rem":
        return count(a) * a.length > MOST_ARITHMETIC_CELLS ? arbitrary() : division(aig, a, b)[op];
      case "shl":
      case "shr":
      case "sar":
        return shifted(aig, op, a, b);
      case "eq":
        return equal(aig, a, b);
      case "less":
        return less(aig, a, b);
      case "parity":
        return a.reduce((odd, bit) => aig.xor(odd, bit), FALSE);
      default:
        throw new Error(`a \`${op}\` node was not linked`);
    }
  }
}
