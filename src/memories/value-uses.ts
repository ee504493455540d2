// The cycles in which a value of a module's own graph gets through to a register, a memory, a child or an output.
import type { Linker } from "../netlist/linker.js";
import { HIGH, LOW } from "../netlist/logic.js";
import type { Node } from "../netlist/node.js";
import { RangeMemo } from "../netlist/range-memo.js";
import type { Site } from "../netlist/site.js";

/** When one user needs some bits of a node. */
type Use = (offset: number, width: number) => Node;

export class ValueUses {
  private readonly users = new Map<Node, Use[]>();
  private readonly known = new RangeMemo<Node>();

  constructor(
    private readonly site: Site,
    private readonly linker: Linker,
  ) {
    const { ports, signals, flops, memories, instances } = site.module;
    const ends = [
      ...ports.filter(({ direction }) => direction !== "input").map(({ node }) => node),
      ...flops.flatMap(({ next, clock }) => [next, clock]),
      ...instances.flatMap(({ inputs }) => [...inputs.values()]),
    ];
    for (const node of ends) this.note(node, () => HIGH);
    for (const { enable, address, data } of memories.flatMap((memory) => memory.ports)) {
      this.note(enable, () => HIGH);
      for (const node of [address, data]) this.note(node, () => linker.link(site, enable));
    }
    for (const { node, drivers } of signals)
      for (const { value, offset } of drivers) this.note(value, (at, width) => this.ofBits(node, offset + at, width));
    for (const node of this.users.keys()) this.noteArguments(node);
  }

  /** A linked condition. */
  of(node: Node): Node {
    if (this.users.has(node)) return this.ofBits(node, 0, node.width);
    // Slices and concatenations lose their identity when they are cut or joined.
    if (node.op === "slice" && node.args[0].op !== "wire") return this.of(node.args[0]);
    return node.op === "word" || node.op === "mux" ? LOW : HIGH;
  }

  private ofBits(node: Node, offset: number, width: number): Node {
    const known = this.known.get(node, offset, width);
    if (known) return known;
    // What feeds itself counts as used.
    this.known.set(node, offset, width, HIGH);
    let used = LOW;
    for (const use of this.users.get(node) ?? [])
      if (used !== HIGH) used = this.linker.logic.or(used, use(offset, width));
    return this.known.set(node, offset, width, used);
  }

  private note(node: Node, use: Use): void {
    if (node.op === "const") return;
    const uses = this.users.get(node);
    if (uses) uses.push(use);
    else this.users.set(node, [use]);
  }

  private noteArguments(node: Node): void {
    const { logic } = this.linker;
    const [first, second, third] = node.args;
    const whole: Use = () => this.ofBits(node, 0, node.width);
    const moved =
      (by: number): Use =>
      (offset, width) => {
        const [from, to] = [Math.max(0, offset + by), Math.min(node.width, offset + by + width)];
        return from < to ? this.ofBits(node, from, to - from) : LOW;
      };
    const gated =
      (gate: Node, level: boolean): Use =>
      (offset, width) => {
        const linked = this.linker.link(this.site, gate);
        return logic.and(this.ofBits(node, offset, width), level ? linked : logic.not(linked));
      };
    if (node.op === "mux") {
      this.note(first, whole);
      this.note(second, gated(first, true));
      this.note(third, gated(first, false));
    } else if (node.op === "and" || node.op === "or") {
      // `en && word`, or a word under a mask that is one bit repeated.
      const [gate, value] = second.op === "repeat" ? [second, first] : [first, second];
      const bit = gate.op === "repeat" ? gate.args[0] : gate;
      this.note(gate, moved(0));
      this.note(value, bit.width === 1 ? gated(bit, node.op === "and") : moved(0));
    } else if (node.op === "concat") {
      let offset = 0;
      for (const part of node.args) this.note(part, moved((offset += part.width) - part.width));
    } else if (node.op === "slice" || node.op === "write") this.note(first, moved(-node.offset));
    else for (const arg of node.args) this.note(arg, whole);
  }
}
