// The cheap first look at a module: which of its inputs some bits depend on. It follows whole ranges, knows no
// constants beyond those already folded, and sees a child only through the child's summary, which all instances share.
// So it finds every path, and some that are none: `Hierarchy` decides those.
import { isBlackBox, type Module, type Signal } from "../module.js";
import type { Node, NodeOf } from "../node.js";
import { RangeMemo } from "../range-memo.js";
import type { Range, Read } from "./operands.js";
import { isFedFromOutside, readDrivers, readSources, type Reach } from "./sources.js";

export interface SignalBits extends Range {
  signal: Signal;
}

interface Vertex extends Range {
  node: Node;
  /** The earliest place in `open` that it leads back to, or infinity once its component is complete (Tarjan). */
  low: number;
  /** A bit for each of `inputs` that it depends on. */
  support: bigint;
}

const summaries = { cycle: new WeakMap<Module, Summary>(), run: new WeakMap<Module, Summary>() };

export function summaryOf(module: Module, reach: Reach): Summary {
  let summary = summaries[reach].get(module);
  if (!summary) summaries[reach].set(module, (summary = new Summary(reach)));
  return summary;
}

export class Summary {
  /** Groups of ranges that depend on each other, among those asked about so far. Kept only within a cycle. */
  readonly tangles: (Range & { node: Node })[][] = [];
  private readonly vertices = new RangeMemo<Vertex>();
  private readonly open: Vertex[] = [];
  private readonly inputs: SignalBits[] = [];
  private readonly inputBits = new RangeMemo<bigint>();
  private readonly answers = new RangeMemo<SignalBits[]>();

  constructor(private readonly reach: Reach) {}

  explore(signal: Signal): void {
    this.visit(signal.node, 0, signal.type.width);
  }

  inputsOf({ node }: Signal, offset: number, width: number): SignalBits[] {
    const known = this.answers.get(node, offset, width);
    if (known) return known;
    const digits = (this.visit(node, offset, width)?.support ?? 0n).toString(2);
    const inputs: SignalBits[] = [];
    for (let at = digits.indexOf("1"); at >= 0; at = digits.indexOf("1", at + 1))
      inputs.push(this.inputs[digits.length - 1 - at]);
    return this.answers.set(node, offset, width, inputs);
  }

  /** Reads the values in this module that some bits of a child's signal depend on. */
  readChild({ ref: { instance, signal } }: NodeOf<"inner">, offset: number, width: number, read: Read): void {
    if (isBlackBox(instance.module) && this.reach === "run")
      for (const value of instance.inputs.values()) read(value, 0, value.width);
    for (const input of summaryOf(instance.module, this.reach).inputsOf(signal, offset, width)) {
      const value = instance.inputs.get(input.signal);
      if (value) read(value, input.offset, input.width);
    }
  }

  private visit(node: Node, offset: number, width: number): Vertex | undefined {
    while (node.op === "slice" || node.op === "write" || node.op === "not") {
      offset += node.offset;
      node = node.args[0];
    }
    if (node.op === "const" || width === 0 || (node.op === "flop" && this.reach === "cycle")) return undefined;
    const known = this.vertices.get(node, offset, width);
    if (known) return known;
    const place = this.open.length;
    const vertex = this.vertices.set(node, offset, width, { node, offset, width, low: place, support: 0n });
    this.open.push(vertex);
    let earliest = Infinity;
    this.expand(vertex, (source, at, size) => {
      const next = this.visit(source, at, size);
      if (!next) return;
      const { low, support } = next;
      earliest = Math.min(earliest, low);
      if (support !== 0n) vertex.support = vertex.support === 0n ? support : vertex.support | support;
    });
    vertex.low = earliest;
    if (earliest === Infinity) this.open.pop();
    else if (earliest === place) this.close(this.open.splice(place));
    return vertex;
  }

  private expand(vertex: Vertex, read: Read): void {
    const { node, offset, width } = vertex;
    if (node.op === "inner") this.readChild(node, offset, width, read);
    else if (node.op !== "wire") readSources(node, offset, width, this.reach, read);
    else
      readDrivers(node.ref, offset, width, this.reach, read, (at, size) => {
        if (isFedFromOutside(node.ref)) vertex.support |= this.bitFor(node.ref, at, size);
      });
  }

  private close(members: Vertex[]): void {
    for (const member of members) [member.low, member.support] = [Infinity, members[0].support];
    if (this.reach === "cycle") this.tangles.push(members);
  }

  private bitFor(signal: Signal, offset: number, width: number): bigint {
    return (
      this.inputBits.get(signal.node, offset, width) ??
      this.inputBits.set(signal.node, offset, width, 1n << BigInt(this.inputs.push({ signal, offset, width }) - 1))
    );
  }
}
