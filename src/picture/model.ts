// A module's event graph as plain data. This is what `--format json` prints, and all that the drawings are made from.
import type { Location } from "../check/result.js";

/** What something is true of: the RTL, or a contract that is written, is a standard bus's, or is guessed from names. */
export type Basis = "design" | "contract" | "standard" | "guess";

export interface Event {
  /** Unique in its section. */
  id: string;
  kind: "reset" | "event" | "offer" | "transfer" | "write" | "state" | "stage";
  label: string;
  /** Its condition, or what else tells it apart. */
  details: string[];
  /** The child at whose ports it is. */
  instance?: string;
  /** Its place on a timeline, as an offset from the section's first event. */
  offset?: number;
  location: Location;
}

/** In cycles. Without `max` there is no bound. */
export interface Delay {
  min: number;
  max?: number;
}

export interface Edge {
  from: string;
  to: string;
  /** `data` leads from where a value is to where it can go next. */
  kind: "delay" | "wait" | "answer" | "data" | "branch";
  /** Left out where none is known. */
  delay?: Delay;
  /** What a wait waits for, or what data passes through. */
  subject?: string;
  /** Of a branch: alternatives, each a list of conditions that all hold. An empty list is taken when no other branch is. */
  guards?: string[][];
  basis: Basis;
  location: Location;
}

export interface Moment {
  event: string;
  offset: number;
}

/** From `from` up to, not including, `to`. Without `to`, it lasts until it is replaced. */
export interface Bar {
  kind: "lifetime" | "loan";
  name: string;
  from: Moment;
  to?: Moment;
  /** Of an output in a pipeline: the delay from each input, as the registers give it. */
  latencies?: { input: string; delay: Delay }[];
  note?: string;
  basis: Basis;
  location: Location;
}

export interface Section {
  kind: "timeline" | "channels" | "machine";
  title: string;
  events: Event[];
  edges: Edge[];
  bars: Bar[];
  /** Whole sentences: how to read it, and what it leaves out. */
  notes: string[];
}

export interface Picture {
  version: 1;
  module: string;
  parameters: Record<string, string>;
  location: Location;
  sections: Section[];
  notes: string[];
}
