// A state machine as the source writes it. What it really does is for the prover to say.
import type { Span } from "../source/source-file.js";
import type { DataType } from "./data-type.js";
import type { Signal } from "./module.js";
import type { Node } from "./node.js";

/** A signal, or a field or an element of one. */
export interface Place {
  name: string;
  signal: Signal;
  offset: number;
  type: DataType;
}

export interface State {
  value: bigint;
  /** Its constant or macro; without one, its value in decimal. */
  name: string;
  isNamed: boolean;
  /** The test that picks it out in the next-state logic. */
  arm?: Span;
}

/** An assignment to the state, even one that the parameters leave out. */
export interface Transition {
  span: Span;
  /** The states whose arm it stands in. Without them it may run in any state but those in `except`. */
  from?: bigint[];
  except: bigint[];
  to: bigint | "same" | "computed";
  /** Inside its arm, it has a further condition. */
  isConditional: boolean;
  /** What it stands under besides tests of the state and of parameters, as Verilog, outermost first. */
  conditions(): string[];
  /** Whether a parameter may switch it on or off: in its own conditions, or also in the logic behind them. */
  isSwitched(reach: "here" | "behind"): boolean;
}

export interface Machine {
  name: string;
  /** Of the state register. */
  span: Span;
  /** The state, as a node of its own module. */
  node: Node;
  /** A bit for each state. The value 0 is then listed too: the machine has lost its state. */
  isOneHot: boolean;
  states: State[];
  transitions: Transition[];
}

export interface MachineFinder {
  /** Those that the source shows by itself. */
  recognised(): Machine[];
  /** Any bits as a machine, for a contract that says that they are one. */
  at(place: Place): Machine;
}

export function mayRunIn({ from, except }: Transition, value: bigint): boolean {
  return (from?.includes(value) ?? true) && !except.includes(value);
}

export function namesOfStates({ states }: Machine): Map<bigint, string> {
  return new Map(states.filter(({ isNamed }) => isNamed).map(({ value, name }) => [value, name]));
}

/** A state's name, also for a value that the source never mentions. */
export function stateName({ states }: Machine, value: bigint): string {
  return states.find((state) => state.value === value)?.name ?? String(value);
}
