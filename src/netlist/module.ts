// One module under one set of parameters, as a front end delivers it. Children are shared, not copied.
import type { SourceFile, Span } from "../source/source-file.js";
import type { ArrayVariable } from "./arrays.js";
import type { DataType } from "./data-type.js";
import type { MachineFinder } from "./machine.js";
import type { Node, WritePort } from "./node.js";

/** Something that is not modelled. */
export interface Gap {
  /** A whole clause: "module `ram` has no source". */
  cause: string;
  remedy?: string;
  span: Span;
  /** The value is unknown, but does not change. */
  steady?: boolean;
  /** Only a simulator can run it, so its module is a model and no design. */
  needsSimulator?: boolean;
}

export interface Driver {
  offset: number;
  value: Node;
  span: Span;
  /** It comes from an always block. */
  isProcedural?: boolean;
  /** It has a strength that gives way to another driver. */
  isWeak?: boolean;
}

export interface Signal {
  /** With the path of its generate block or interface. */
  name: string;
  span: Span;
  type: DataType;
  /** The `wire` node that reads it. */
  node: Node;
  /** Set for ports, and for the members of interface ports. */
  direction?: "input" | "output" | "inout";
  drivers: Driver[];
  /** Values at power-up. */
  initial: Driver[];
  /** What may drive the bits that have no driver. */
  suspect?: Gap;
  /** Something reads it other than a block that has just assigned it. */
  isRead?: boolean;
  isNet?: boolean;
  /** A net such as `wor` or `tri1`, which is meant for any number of drivers. */
  isResolved?: boolean;
  /** A net that is used without a declaration. */
  isImplicit?: boolean;
  /** It is declared in an interface. */
  isMember?: boolean;
  isInterfacePort?: boolean;
}

/** TL-Verilog's are named as in `|pipe/scope$name@2`. */
export function isPipesignal({ name }: Signal): boolean {
  return /\$\w+@-?\d+$/.test(name);
}

/** The outputs in which a Makerchip design tells how its simulation ended. */
export const VERDICTS = ["passed", "failed"];

/** The bits of a signal that one clocked process writes. `next` holds its guarded writes as the source has them. */
export interface Flop {
  signal: Signal;
  offset: number;
  /** Acts on its rising edge. */
  clock: Node;
  next: Node;
  /** Asynchronous resets; the first active one wins. */
  resets: { active: Node; value: Node }[];
}

export interface Memory {
  name: string;
  span: Span;
  depth: number;
  width: number;
  initial: Map<number, bigint>;
  ports: (WritePort & { clock: Node; span: Span })[];
  /** Set if its contents are not modelled. */
  suspect?: Gap;
}

export interface Instance {
  name: string;
  span: Span;
  module: Module;
  /** The parent's value for each connected port that the child may read. */
  inputs: Map<Signal, Node>;
  /** The ports that the parent leaves open. */
  ignored: Set<Signal>;
}

/** A parameter's value, or without one the type that it stands for. */
export interface Setting {
  name: string;
  type: DataType;
  value?: bigint;
}

export interface Header {
  /** Those that were given a value. */
  parameters: Setting[];
  /** All that an instance may set, with their defaults where none was given. */
  settable(): Setting[];
  interfaces: { port: string; name: string; parameters: Setting[] }[];
}

/** An `assert` or `assume` in a module's source. */
export interface ModuleAssertion {
  keyword: "assert" | "assume";
  /** As in `full_o |-> ~push_i`: without its clock and its `disable iff`. */
  text: string;
  span: Span;
  /** High in each cycle in which it holds. */
  node: Node;
  /** The same without its `disable iff`. */
  whileEnabled: Node;
  /** The signal at whose edge it is checked. Without one it holds at all times. */
  clock?: Node;
}

/** A branch of the source that holds hardware. It is one object for all the elaborations of a definition. */
export interface LeftOutBranch {
  kind: "ifdef" | "generate";
  condition: string;
  span: Span;
}

/** A black box has no source: its ports come from its instance, and its outputs follow its contract. */
export type ModuleKind = "source" | "black box";

export function isBlackBox({ kind }: Module): boolean {
  return kind === "black box";
}

export interface Module {
  kind: ModuleKind;
  name: string;
  span: Span;
  /** Tells the elaborations of one definition apart. */
  key?: string;
  /** The parameters that were given a value, as text. */
  parameters: Record<string, string>;
  /** All that it declares at its top level, for hints. */
  parameterNames: string[];
  ports: Signal[];
  signals: Signal[];
  flops: Flop[];
  memories: Memory[];
  /** The memories again, and the signals that are arrays of words. */
  arrays: ArrayVariable[];
  instances: Instance[];
  gaps: Gap[];
  /** A black box has none. */
  machines?: MachineFinder;
  /** The ports that a black box's instance leaves open. */
  openPorts: string[];
  /** Set only for TL-Verilog: the outputs that need not mean anything in every cycle, such as those driven under a when. */
  unwatchedOutputs?: string[];
  /** Why these parameters are not meant to be used: a failed check of the module's own, or a width below one. */
  objections: Gap[];
  /** A size of zero reaches it from the defaults of a top, and no design gives it these parameters. */
  hasPlaceholderSizes?: boolean;
  /** The parameters that are zero only because a top has that default, and hands it down. */
  inheritedZeros?: readonly string[];
  /** Whether code that these parameters leave out would drive a signal, and whether anybody chose them so. */
  otherDriverOf(signal: Signal): "off by choice" | "off by default" | undefined;
  /** Those that are modelled, in the generate branches that are taken, also where synthesis does not see them. */
  assertions(): ModuleAssertion[];
  /** What the defines and these parameters do not build. */
  leftOut(): LeftOutBranch[];
  /** What an instance must say to get this elaboration. */
  header(): Header;
  /** An expression over the module's signals and parameters. */
  evaluate(expression: SourceFile): { node: Node; type: DataType } | Gap;
}
