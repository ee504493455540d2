// The naming conventions in `contracts/naming.yaml`.
import type { ReadyDependence } from "./document.js";
import { readShipped } from "./shipped.js";

/** Names are written without their prefix and without `_`. */
export interface Habit {
  title: string;
  valid: string[];
  ready: string[];
  /** Without its ready, every offer is a transfer. */
  readyOptional?: boolean;
  carriesData?: boolean;
  /** The word that, after the same prefix, starts the channel that answers this one. */
  answeredBy?: string;
  hold?: boolean;
  dependsOnReady?: ReadyDependence;
  readyLatency?: number;
}

export interface Naming {
  directionSuffixes: string[];
  directionPrefixes: string[];
  sideWords: string[];
  structRoles: string[];
  fusedPrefixes: string[];
  fusedWords: string[];
  statusWords: string[];
  payloadWords: string[];
  pointerWords: string[];
  strobeWords: string[];
  answers: { requests: string[]; responses: string[] }[];
  clock: string;
  reset: string;
  clockEnable: string;
  afterClockOrReset: string;
  activeLow: string;
  bench: string;
  softReset: string;
  enable: string;
  highWhenIdle: string;
  goesAhead: string;
  endsPacket: string;
  continuesPacket: string;
  inactiveWords: string[];
  gatingWords: string[];
  errorWords: string[];
  startWords: string[];
  doneWords: string[];
  flagWords: string[];
  finalStates: string;
  waitingStates: string;
  bootStates: string;
  idleStates: string;
  workingStates: string;
  protocols: string[];
  vendors: Record<string, string>;
  habits: Habit[];
}

let loaded: Naming | undefined;

type PatternKey = { [Key in keyof Naming]: Naming[Key] extends string ? Key : never }[keyof Naming];

const compiled = new Map<string, RegExp>();

/** Whether a word or a name fits one of the patterns. */
export function fits(key: PatternKey, text: string): boolean {
  const source = naming()[key];
  let pattern = compiled.get(source);
  if (!pattern) compiled.set(source, (pattern = new RegExp(source)));
  return pattern.test(text);
}

export function naming(): Naming {
  return (loaded ??= readShipped("naming.yaml") as Naming);
}
