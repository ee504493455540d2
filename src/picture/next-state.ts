// Which assignments can decide an FSM's next state, once the present state and the level of reset are known.
// The others are overridden, or switched off by a parameter.
import type { Reset } from "../contract/model.js";
import { compute, mask } from "../netlist/arithmetic.js";
import type { Machine, Transition } from "../netlist/machine.js";
import type { Flop } from "../netlist/module.js";
import { isOperator, type Node } from "../netlist/node.js";
import type { Span } from "../source/source-file.js";

export class NextState {
  /** The values that it can take; `undefined` among them stands for any. */
  readonly values = new Set<bigint | undefined>();
  private readonly writes: Span[] = [];
  private readonly known = new Map<Node, bigint | undefined>();
  private readonly visited = new Set<Node>();
  private readonly flops: Flop[];

  constructor(
    private readonly machine: Machine,
    private readonly resets: readonly Reset[],
    private readonly state: bigint | "reset",
  ) {
    this.flops = flopsBehind(machine.node);
    if (this.flops.length === 0) this.values.add(undefined);
    for (const { next, resets: own } of this.flops)
      this.visit(own.find(({ active }) => this.valueOf(active) === 1n)?.value ?? next);
  }

  allows({ span, to }: Transition): boolean {
    const isWritten = this.writes.some(
      ({ file, start, end }) => file === span.file && start < span.end && span.start < end,
    );
    const isTaken = typeof to !== "bigint" || this.values.has(to) || this.values.has(undefined);
    return isTaken && (isWritten || this.flops.length === 0);
  }

  private visit(node: Node): void {
    if (this.visited.has(node)) return;
    this.visited.add(node);
    const [first, then, otherwise] = node.args;
    if (node.op === "write") this.writes.push(node.ref.span);
    if (node.op === "mux") {
      const select = this.valueOf(first);
      if (select !== 0n) this.visit(then);
      if (select !== 1n) this.visit(otherwise);
    } else if (node.op === "write") this.visit(first);
    else if (node.op === "wire" && !this.isState(node) && node.ref.drivers.length > 0)
      for (const { value } of node.ref.drivers) this.visit(value);
    else {
      this.values.add(node.width === this.machine.node.width ? this.valueOf(node) : undefined);
      if (node.op === "concat" || (node.op === "slice" && !this.isState(node)))
        for (const part of node.args) this.visit(part);
    }
  }

  private isState(node: Node): boolean {
    const own = this.machine.node;
    return (
      node === own ||
      (node.op === "slice" &&
        own.op === "slice" &&
        node.args[0] === own.args[0] &&
        node.offset === own.offset &&
        node.width === own.width)
    );
  }

  private valueOf(node: Node): bigint | undefined {
    // A loop of wires is unknown.
    if (!this.known.has(node)) this.known.set(node, undefined).set(node, this.evaluate(node));
    return this.known.get(node);
  }

  private evaluate(node: Node): bigint | undefined {
    const { state } = this;
    const [first, second, third] = node.args;
    if (node.op === "const") return node.value;
    if (this.isState(node)) return state === "reset" ? undefined : state;
    if (node.op === "write") return this.valueOf(first);
    if (node.op === "wire") {
      const { drivers } = node.ref;
      const reset = this.resets.find(({ port, width }) => port === node.ref && width === node.width);
      if (reset) return reset.activeLow === (state === "reset") ? 0n : mask(node.width);
      return drivers.length === 1 && drivers[0].value.width === node.width ? this.valueOf(drivers[0].value) : undefined;
    }
    if (!isOperator(node)) return undefined;
    const values = node.args.map((arg) => this.valueOf(arg));
    if (node.op === "mux" && values[0] !== undefined) return this.valueOf(values[0] ? second : third);
    if (node.op === "and" && values.includes(0n)) return 0n;
    if (node.op === "or" && values.includes(mask(node.width))) return mask(node.width);
    if (values.includes(undefined)) return undefined;
    return compute(node.op, node.width, node.args, node.offset, (arg) => this.valueOf(arg)!);
  }
}

function flopsBehind(node: Node): Flop[] {
  const wire = node.op === "slice" ? node.args[0] : node;
  return (wire.op === "wire" ? wire.ref.drivers : []).flatMap(({ offset, value }) =>
    value.op === "flop" && offset < node.offset + node.width && node.offset < offset + value.width ? [value.ref] : [],
  );
}
