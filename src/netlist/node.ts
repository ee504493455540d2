// One graph type serves both forms of a circuit. A module's own graph keeps wires, writes and instances as the
// source has them, for blame. Linking turns it into a flat, acyclic graph of inputs, registers and operators.
import type { Span } from "../source/source-file.js";
import type { Flop, Gap, Instance, Memory, Signal } from "./module.js";

/** All unsigned. `concat` has its lowest part first; `repeat` copies one bit; `mux` is select, then, otherwise.
 * `lend` is its first argument, which may be used only while its second is high.
 */
export type Operator =
  | "not"
  | "and"
  | "or"
  | "xor"
  | "add"
  | "sub"
  | "mul"
  | "div"
  | "rem"
  | "shl"
  | "shr"
  | "sar"
  | "eq"
  | "less"
  | "parity"
  | "concat"
  | "slice"
  | "repeat"
  | "mux"
  | "lend";

interface Referents {
  /** A value that is not modelled. */
  opaque: Gap;

  wire: Signal;
  /** Its argument, as one statement assigns it. */
  write: { span: Span; signal: Signal };
  flop: Flop;
  /** What a signal held a moment ago: the memory of a latch. */
  held: Signal;
  /** A signal of a child. */
  inner: { instance: Instance; signal: Signal };
  /** The word at the address that is its argument. */
  word: Memory;
  /** Only in a contract: its first argument as it was in the last cycle in which its second was high. */
  past: Span;
  /** Only in TL-Verilog: a reference to its first argument, which means nothing while its second is low. */
  when: {
    span: Span;
    signal: string;
    condition: string;
    /** The pipesignals that are computed under the same condition, in the stage that is read. */
    peers: string[];
  };

  /** Free in each cycle, and zero during reset. */
  input: string;
  /** One arbitrary value for the whole run. */
  frozen: string;
  /** High until cycle 0. */
  resetting: undefined;
  register: Register;
  read: Ram;
}

interface Shape<Op, Referent> {
  readonly id: number;
  readonly op: Op;
  readonly width: number;
  readonly args: readonly Node[];
  /** Of a constant. */
  readonly value: bigint;
  /** Of a slice. */
  readonly offset: number;
  readonly ref: Referent;
}

export type NodeOf<Op extends keyof Referents> = Shape<Op, Referents[Op]>;
export type Node =
  Shape<"const", undefined> | Shape<Operator, undefined> | { [Op in keyof Referents]: NodeOf<Op> }[keyof Referents];

/** State of a linked circuit. `next` is built on first use, so that only the cones that matter are ever linked. */
export class Register {
  private built?: Node;

  constructor(
    /** The value at power-up; without one it is zero. */
    readonly initial: Node | undefined,
    private readonly build: () => Node,
    /** It tracks poison, and in a sound design most of its kind stay low. */
    readonly isShadow = false,
  ) {}

  get next(): Node {
    return (this.built ??= this.build());
  }
}

/** A write of the bits from `offset` up in one word. */
export interface WritePort {
  enable: Node;
  address: Node;
  offset: number;
  data: Node;
}

/** A memory of a linked circuit. Where ports meet, the later wins. Words start as `initial` says, or as zero. */
export interface Ram {
  depth: number;
  initial: ReadonlyMap<number, bigint>;
  ports: () => readonly WritePort[];
}

const NO_ARGS: readonly Node[] = [];
let nextId = 0;

/** Identifiers only tell nodes apart: no result may depend on their order. */
export function create(op: Operator | "const", width: number, args = NO_ARGS, value = 0n, offset = 0): Node {
  return { id: nextId++, op, width, args, value, offset, ref: undefined };
}

export function leaf<Op extends keyof Referents>(
  op: Op,
  width: number,
  ref: Referents[Op],
  args = NO_ARGS,
): NodeOf<Op> {
  return { id: nextId++, op, width, args, value: 0n, offset: 0, ref };
}

/** A register whose next value may refer to the register itself. */
export function register(
  width: number,
  initial: Node | undefined,
  next: (self: Node) => Node,
  isShadow = false,
): NodeOf<"register"> {
  const self: NodeOf<"register"> = leaf("register", width, new Register(initial, () => next(self), isShadow));
  return self;
}

export const RESETTING: Node = leaf("resetting", 1, undefined);

export function isOperator(node: Node): node is Shape<Operator, undefined> {
  return node.ref === undefined && node.args.length > 0;
}

/** Whether nothing in the circuit decides its value. */
export function isFree({ op }: Node): boolean {
  return op === "input" || op === "frozen" || op === "opaque";
}
