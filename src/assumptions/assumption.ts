// What a check may take for granted. Each kind has a file in this folder, and no rule has one of its own.
import type { EventGraph } from "../events/event-graph.js";
import type { Node } from "../netlist/node.js";
import type { Span } from "../source/source-file.js";
import type { Ledger } from "./ledger.js";

/** Guesses about what drives a module's inputs. Its parent knows better. */
const ABOUT_DRIVERS = [
  "stable",
  "clear",
  "idle",
  "paced",
  "no-error",
  "held",
  "no-abort",
  "response",
  "ready-first",
  "valid-first",
  "simplified",
  "one-clock",
] as const;

export type Kind =
  | (typeof ABOUT_DRIVERS)[number]
  // Written by the user.
  | ("assume" | "legal" | "assertion")
  // Runs that a check does not count.
  | ("flush" | "soft-reset" | "long-reset" | "set-up" | "progress" | "polled" | "unread" | "qualified")
  // Checks that are not made.
  | ("tied-off" | "flag" | "left-to-user" | "model" | "placeholder" | "final" | "waived" | "not-payload");

/** An assumption as the user sees it. */
export interface Statement {
  kind: Kind;
  /** The bare name of the port or signal. */
  subject: string;
  /** A clause. */
  text: string;
  span: Span;
  /** Neither a contract nor an assertion states it. */
  isGuessed: boolean;
}

export interface Assumption extends Statement {
  /** High in each cycle in which it is kept. Without it, no run of the harness can break it. */
  holds?: Node;
  /** Whether a check with this cone of influence could need it. By default, each could. */
  bearsOn?(cone: ReadonlySet<Node>): boolean;
}

/** A guess that keeps some rules from checking its subject at all. */
export interface Exemption extends Statement {
  rules: string[];
}

/** A part of a design, with the ledger of the harness that it is checked in. */
export interface Scope {
  graph: EventGraph;
  ledger: Ledger;
  /** Another module instantiates it, and will have its checks repeated. */
  hasUser: boolean;
}

export function guess(kind: Kind, subject: string, text: string, span: Span): Statement {
  return { kind, subject, text, span, isGuessed: true };
}

export function isGuessAboutDriver({ kind, isGuessed }: Statement): boolean {
  return isGuessed && (ABOUT_DRIVERS as readonly Kind[]).includes(kind);
}
