// The phrases and waveform rows that the findings of several rules share.
import type { Origin, Term } from "../src/contract/model.js";
import type { ChannelEvents } from "../src/events/channel-events.js";
import type { WindowEvents } from "../src/events/window-events.js";
import type { Level, Remark, Wave } from "./rule.js";

/** A finding is only as sure as the weakest origin of its check. */
export function levelOf(...origins: Origin[]): Level {
  return origins.some((origin) => origin.kind === "guess") ? "warning" : "error";
}

/** Why a requirement applies. It is a whole clause, such as "valid must stay high until the handshake". */
export function requirementOf({ kind, title, protocol, span }: Origin, requirement: string): Remark {
  if (!protocol) return { span, message: `according to ${title}, ${requirement}` };
  return { span, message: `these ports ${kind === "guess" ? "are named like" : "are"} ${protocol}, so ${requirement}` };
}

/** `name` negated, as an engineer would write it. */
export function negated(name: string): string {
  if (/^[!~][\w.[\]]+$/.test(name)) return name.slice(1);
  return /^[\w.[\]:]+$/.test(name) ? `!${name}` : `!(${name})`;
}

export function counted(count: number | string, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function cycles(count: number | string): string {
  return counted(count, "cycle");
}

/** As in "in cycle 2" or "in cycles 2 to 4". */
export function during(first: number, last: number): string {
  return first < last ? `in cycles ${first} to ${last}` : `in cycle ${first}`;
}

/** As in "a, b and c". */
export function joinedWithAnd(phrases: readonly string[]): string {
  return phrases.length > 1 ? `${phrases.slice(0, -1).join(", ")} and ${phrases.at(-1)}` : phrases.join("");
}

/** As in "`a`, `b` and `c`". Beyond the first `most`, names are only counted. */
export function listed(names: readonly string[], most = Infinity): string {
  const quoted = names.slice(0, most).map((name) => `\`${name}\``);
  return joinedWithAnd(names.length > most ? [...quoted, `${names.length - most} more`] : quoted);
}

export function wavesOf(events: ChannelEvents, payloads: readonly Term[] = []): Wave[] {
  const { valid, ready } = events.channel;
  return [
    { name: valid.name, node: events.isValid },
    ...(ready ? [{ name: ready.name, node: events.boundary.linked(ready) }] : []),
    ...payloads.map((payload) => ({ name: payload.name, node: events.boundary.linked(payload), live: events.isValid })),
  ];
}

export function wavesOfWindow(events: WindowEvents): Wave[] {
  const { boundary, window } = events;
  const triggers = new Set([window.from?.trigger, window.to?.trigger].filter((trigger) => trigger !== undefined));
  const rows = [...triggers].map((trigger) => ({
    name: (trigger.kind === "event" && trigger.when?.name) || trigger.name,
    node: boundary.occurs(trigger),
  }));
  return [...rows, { name: window.port.name, node: boundary.linked(window.port), live: events.live }];
}

/** The names under which a window shows in a finding. */
export function signalsOf(events: WindowEvents): string[] {
  return wavesOfWindow(events).map(({ name }) => name);
}

/** The first of each name. */
export function distinctWaves(waves: readonly Wave[]): Wave[] {
  return waves.filter((wave, at) => waves.findIndex(({ name }) => name === wave.name) === at);
}
