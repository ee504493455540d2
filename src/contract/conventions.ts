// The naming conventions in `contracts/naming.yaml`, with what a repository adds to them.
import { once } from "../util/once.js";
import type { ReadyDependence } from "./document.js";
import { readShipped } from "./shipped.js";

/** Names are written without their prefix and without `_`. */
export interface Convention {
  title: string;
  valid: string[];
  ready: string[];
  /** Without its ready, each cycle of valid is a transfer. */
  readyOptional?: boolean;
  carriesData?: boolean;
  /** The word that, after the same prefix, starts the channel that carries this one's responses. */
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
  handshakeWords: string[];
  handshakeFields: string[][];
  invertingWords: string[];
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
  resetCondition: string;
  tileLinkData: string;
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
  stopStates: string;
  startStates: string;
  foreverStates: string;
  waitingStates: string;
  bootStates: string;
  idleStates: string;
  workingStates: string;
  protocols: string[];
  vendors: Record<string, string>;
  handshakes: Convention[];
}

export type PatternKey = { [Key in keyof Naming]: Naming[Key] extends string ? Key : never }[keyof Naming];

/** The config's `naming`: more items for lists, and alternatives for patterns. */
export type NamingAdditions = Partial<
  Omit<Naming, PatternKey | "protocols" | "vendors"> & Record<PatternKey, string | string[]>
>;

const shipped = once(() => readShipped("naming.yaml") as Naming);
let inUse = { key: "{}", naming: shipped };

export function naming(): Naming {
  return inUse.naming();
}

/** From now on this thread reads names with these additions, and without any earlier ones. */
export function useNaming(additions: NamingAdditions = {}): void {
  const key = JSON.stringify(additions);
  if (key !== inUse.key) inUse = { key, naming: once(() => extended(shipped(), additions)) };
}

/** A table of what follows from names, which starts afresh when the conventions change. */
export function perNaming<Table>(create: () => Table): () => Table {
  let [owner, table] = [inUse, create()];
  return () => {
    if (owner !== inUse) [owner, table] = [inUse, create()];
    return table;
  };
}

const compiled = perNaming(() => new Map<PatternKey, RegExp>());

/** Whether a word or a name fits one of the patterns. */
export function fits(key: PatternKey, text: string): boolean {
  let pattern = compiled().get(key);
  if (!pattern) compiled().set(key, (pattern = new RegExp(naming()[key])));
  return pattern.test(text);
}

/** A repository's own items come first, so that its naming conventions claim ports before ours. */
function extended(base: Naming, additions: NamingAdditions): Naming {
  const merged = { ...base };
  for (const key of Object.keys(additions) as (keyof NamingAdditions)[]) {
    const items = [additions[key] ?? [], base[key]].flat();
    Object.assign(merged, { [key]: typeof base[key] === "string" ? (items as string[]).join("|") : items });
  }
  const added = (additions.handshakes ?? []).flatMap(({ valid, ready }) => [...valid, ...ready]);
  return { ...merged, handshakeWords: [...added, ...merged.handshakeWords] };
}
