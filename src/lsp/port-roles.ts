// Words what a contract, written or recognised, says of a port. What a proof assumes of it is in the results.
import type { Channel, Contract, Moment, Origin, PortBits, Term, Window } from "../contract/model.js";
import { portBitsIn, portLevelOf } from "../contract/port-bits.js";
import type { Signal } from "../netlist/module.js";
import { placeOf } from "../source/source-file.js";
import { code, plain } from "./markdown.js";
import { isRelated } from "./word.js";

/** One struct or interface may hold a whole bus. */
const MOST_ROLES = 12;

interface Role {
  /** What plays it. The clock, a reset and the like have none. */
  term?: Term;
  text: string;
  origin?: Origin;
  isPayload?: boolean;
}

/** `name` is that of the ports, or of a member of one. */
export function rolesOf(contract: Contract, ports: readonly Signal[], name: string): string[] {
  const isAmong = (bits: readonly PortBits[]): boolean => bits.some(({ port }) => ports.includes(port));
  const all = timedRoles(contract).filter(({ term }) => isAmong(portBitsIn(term!.node)));
  const isMember = ports.some((port) => name.startsWith(`${port.name}.`));
  const timed = (isMember ? all.filter(({ term }) => isRelated(term!.name, name)) : all).sort(
    (a, b) => Number(a.isPayload ?? false) - Number(b.isPayload ?? false),
  );
  const roles = timed.length > 0 ? timed : [{ text: untimedRole(contract, isAmong, all.length > 0) }];
  const lines = roles.map(({ term, text }: Role) =>
    term && term.name !== name ? `${code(term.name)}: ${text}.` : `${text[0].toUpperCase()}${text.slice(1)}.`,
  );
  const more = lines.length > MOST_ROLES ? [`And ${lines.length - MOST_ROLES} more.`] : [];
  const origins = new Set(timed.flatMap(({ origin }) => (origin ? sourceOf(origin) : [])));
  const flaw = contract.problems.find(({ isLocal }) => !isLocal);
  const warning = flaw ? [`The contract does not fit the module, at ${code(placeOf(flaw.span))}.`] : [];
  return [...lines.slice(0, MOST_ROLES), ...more, ...origins, ...warning];
}

function timedRoles({ channels, events, windows }: Contract): Role[] {
  return [
    // A bus may single out some transfers of a channel as one more, which is no further role of these ports.
    ...channels.filter((channel) => !isPartOfAnother(channel, channels)).flatMap(rolesIn),
    ...events.flatMap(({ name, when, delay, origin }) =>
      when ? { term: when, origin, text: `starts the event ${code(name)}, at most once in ${cycles(delay)}` } : [],
    ),
    ...windows.map((window) => ({ term: window.port, origin: window.origin, text: lifeOf(window) })),
  ];
}

function isPartOfAnother(channel: Channel, all: readonly Channel[]): boolean {
  const { origin, valid, ready } = channel;
  if (origin.kind === "contract" || !ready || portLevelOf(valid.node)) return false;
  return all.some((other) => other.ready?.name === ready.name && portLevelOf(other.valid.node));
}

function rolesIn(channel: Channel): Role[] {
  const { name, origin, isOutgoing, isWatched, valid, ready, cancel, data, hold } = channel;
  const of = `of the ${isWatched ? "watched" : isOutgoing ? "outgoing" : "incoming"} channel ${code(name)}`;
  const unless = cancel ? `, unless ${code(cancel.name)} cancels it` : "";
  const isHeld = ready && hold;
  const rule = isHeld
    ? `once high, it stays high until the handshake with ${code(ready.name)}${unless}`
    : ready
      ? "it may fall before the handshake"
      : "each cycle in which it is high is a transfer";
  const life = `live while ${code(valid.name)} is high${isHeld ? ", and stable until the handshake" : ""}`;
  const roles: Role[] = [
    { term: valid, text: `the valid ${of}: ${rule}${responseOf(channel)}` },
    { term: ready, text: `the ready ${of}: it completes the handshake with ${code(valid.name)}${readiness(channel)}` },
    { term: cancel, text: `cancels a pending transfer ${of}` },
    ...data.map((term) => ({ term, text: `payload ${of}: ${life}`, isPayload: true })),
  ];
  return roles.flatMap((role) => (role.term ? { ...role, origin } : []));
}

function responseOf({ answers, latency }: Channel): string {
  if (answers.length === 0) return "";
  const requests = `. It is the response to ${answers.map(({ name }) => code(name)).join(" and ")}`;
  if (!latency) return requests;
  const { min, max } = latency;
  if (max === undefined) return `${requests} after at least ${cycles(min)}`;
  return `${requests} after ${min === max ? "" : `${min} to `}${cycles(max)}`;
}

function readiness({ readyLatency, maxWait }: Channel): string {
  return (
    (readyLatency ? `, with a ready latency of ${cycles(readyLatency)}` : "") +
    (maxWait ? `, which waits for at most ${cycles(maxWait.value)}` : "")
  );
}

function lifeOf({ from, to, isHeld }: Window): string {
  if (!from || !to) return `window ${code("stable")}: it keeps one value for the whole run`;
  const [start, end] = [momentOf(from), momentOf(to)];
  if (isHeld) return `window ${code(`[${start}, next]`)}: live from ${code(start)} until the next value comes`;
  if (from.trigger === to.trigger && to.offset === from.offset + 1)
    return `window ${code(start)}: live in that one cycle`;
  return `window ${code(`[${start}, ${end}]`)}: live and unchanged from ${code(start)} up to, not including, ${code(end)}`;
}

function untimedRole(
  { clocks, resets, free }: Contract,
  isAmong: (bits: readonly PortBits[]) => boolean,
  othersHaveRoles: boolean,
): string {
  if (othersHaveRoles) return "no channel or window names this member";
  const reset = resets.find((each) => isAmong([each]));
  if (isAmong(clocks)) return "a clock";
  if (reset) return `a reset, active ${reset.activeLow ? "low" : "high"}`;
  if (isAmong(free)) return `window ${code("free")}: it may have any value in each cycle`;
  return "in no channel or window";
}

function sourceOf({ kind, title, span }: Origin): string {
  if (kind === "contract") return `From the contract at ${code(placeOf(span))}.`;
  return `${kind === "standard" ? "From a standard bus" : "Guessed from names"}: ${plain(title)}.`;
}

function momentOf({ trigger, offset }: Moment): string {
  return offset === 0 ? trigger.name : `${trigger.name}${offset > 0 ? "+" : ""}${offset}`;
}

function cycles(count: number): string {
  return `${count} ${count === 1 ? "cycle" : "cycles"}`;
}
