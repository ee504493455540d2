// What a module guarantees and what it assumes of its environment, in terms of the module's own nodes.
import type { DataType } from "../netlist/data-type.js";
import type { Instance, Signal } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import type { Span } from "../source/source-file.js";
import type { ReadyDependence } from "./document.js";
import type { ChannelGroup } from "./read-groups.js";
import type { DeclaredMachine } from "./read-machines.js";
import type { DeclaredMemory } from "./read-memories.js";

/** A port, a part of one, or an expression of a contract. */
export interface Term {
  name: string;
  node: Node;
  type: DataType;
  span: Span;
}

/** Something that the environment keeps to. */
export interface Condition extends Term {
  /** It stands in a module's own entry, or in a protocol's definition, even if a contract names that protocol. */
  source: "contract" | "protocol";
  /** Set if the protocol does not ask this of the environment: a clause such as "the environment reports no errors". */
  simplification?: string;
}

/** A range of a port's bits. */
export interface PortBits {
  port: Signal;
  offset: number;
  width: number;
}

export interface Payload extends Term {
  /** Has a bit for each equal part of the payload; a part counts only while its bit is set. */
  strobe?: Term;
}

/** What requires a check. */
export interface Origin {
  /** A written contract and a standard bus make errors; a guess from names makes warnings. */
  kind: "contract" | "standard" | "guess";
  /** Completes "the check comes from …". */
  title: string;
  /** The protocol or naming convention, where only the names of the ports tell it. */
  protocol?: string;
  span: Span;
}

/** Channels that belong together, which all share this one object. */
export interface Bus {
  name: string;
  /** Absent where only a declaration joins the channels: one struct, interface or vector port, or one vendor cell. */
  protocol?: { name: string; title: string; isShipped: boolean };
  span: Span;
}

export interface Channel {
  kind: "channel";
  name: string;
  origin: Origin;
  bus?: Bus;
  /** Whether the module sends. */
  isOutgoing: boolean;
  /** The module neither sends nor receives: it only watches. */
  isWatched: boolean;
  valid: Term;
  ready?: Term;
  data: Payload[];
  /** Ports that are named like its payload, and are not taken for it. A reason is a clause about the port. */
  excluded: { port: Term; reason: string }[];
  legal: Condition[];
  /** Valid stays high and the payload stable until the handshake, unless `cancel` holds. */
  hold: boolean;
  /** The protocol lets the environment drop valid, and it is assumed not to. */
  isHoldGuessed?: true;
  cancel?: Term;
  dependsOnReady: ReadyDependence;
  readyNeedsValid: boolean;
  /** Its ready is the response, so no request may be stalled forever. */
  readyAnswers?: boolean;
  readyLatency?: number;
  maxWait?: Bound;
  /** A black box is ready while fewer requests than this are outstanding. */
  capacity?: number;
  clock?: Term;
  answers: Channel[];
  mayAnswer?: Channel;
  latency?: { min: number; max?: number; span: Span };
  outstanding?: Bound;
  id?: Term;
  /** Responses keep the order of their requests, whatever their ids. */
  inOrder?: boolean;
  len?: Term;
  last?: Term;
  burstOf?: Channel;
}

/** A number of a contract, with its place. */
export interface Bound {
  value: number;
  span: Span;
}

export interface Event {
  kind: "event";
  name: string;
  origin: Origin;
  /** Without it the event is phantom: it occurs every `delay` cycles from reset. */
  when?: Term;
  delay: number;
  clock?: Term;
  /** The inputs of a black box that alone decide its results. */
  reads?: Term[];
}

/** A channel's event is its transfer. */
export type Trigger = Event | Channel;

export interface Moment {
  trigger: Trigger;
  offset: number;
}

/** A port is meaningful and keeps its value from `from` up to, not including, `to`; without them, always. */
export interface Window {
  port: Term;
  origin: Origin;
  from?: Moment;
  to?: Moment;
  /** It ends where the next result begins. */
  isHeld?: boolean;
  /** A glob matches the port, and does not name it. */
  isGlobbed?: boolean;
}

export interface FreeBits extends PortBits {
  /** Where a contract calls them `free`. */
  span?: Span;
  isGlobbed?: boolean;
}

/** What one entry of a contract file, or one recognised bus, says. */
export interface Timing {
  events: Event[];
  channels: Channel[];
  windows: Window[];
  /** Ports that may change in any cycle. An input that nothing mentions keeps one arbitrary value. */
  free: FreeBits[];
  assumptions: Condition[];
}

/** A fault in a contract that shows only beside the module. */
export interface ContractProblem {
  subject: string;
  cause: string;
  remedy: string;
  span: Span;
  /** The rest of the contract stands, and this is a fault only if it holds under every set of parameters. */
  isLocal?: boolean;
}

export interface Clock extends PortBits {
  /** The index of its domain in `clockDomains`. */
  group: number;
}

/** Clock ports that tick together. */
export interface ClockDomain {
  clocks: Clock[];
  /** Why: there is only one, logic joins them on the way to a flop, or their names differ only in a word like `gated`. */
  basis: "single" | "mux" | "name";
}

export interface Reset extends PortBits {
  activeLow: boolean;
}

export interface ResetDomain extends Reset {
  /** Some flop takes it without a clock edge. */
  isAsynchronous: boolean;
  /** What decided its polarity: the contract, the module's own flops, its children's, its handshake outputs, or its name. */
  evidence: "contract" | "flops" | "children" | "handshakes" | "name";
}

/** Something that names show, and that the contract takes out of the checks. */
export interface Waiver {
  /** The bare name of the port. */
  subject: string;
  /** A clause such as "the contract calls `m_valid` free, so channel `m` is not checked". */
  text: string;
  span: Span;
}

export interface Contract extends Timing {
  /** Whether a file describes the module. */
  isWritten: boolean;
  /** That file ships with hdltiming, and knows when values come but not what they are. */
  isBuiltIn: boolean;
  clocks: Clock[];
  clockDomains: ClockDomain[];
  resets: ResetDomain[];
  /** Inputs such as flush and test mode, which stay off. */
  inactive: Reset[];
  /** The inputs that nothing describes, enables apart, as they are while nothing happens behind them. */
  idle: Reset[];
  stateful: boolean;
  latencies: { instance: Instance; expected: Bound }[];
  together: ChannelGroup[];
  fair: ChannelGroup[];
  memories: DeclaredMemory[];
  machines: DeclaredMachine[];
  waived: Waiver[];
  problems: ContractProblem[];
}
