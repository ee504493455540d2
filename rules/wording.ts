// The parts that the findings of several rules share.
import type { Origin, Term } from "../src/contract/model.js";
import { portLevelOf } from "../src/contract/port-bits.js";
import type { Blame, Cause, Step } from "../src/events/blame.js";
import type { ChannelEvents } from "../src/events/channel-events.js";
import { decidingState, latestWrite } from "../src/events/deciding-state.js";
import type { EventGraph } from "../src/events/event-graph.js";
import type { Pairing } from "../src/events/pairing.js";
import { activeWrite, below, isCopy, type Cursor } from "../src/events/statements-at-work.js";
import type { Site } from "../src/netlist/site.js";
import type { WindowEvents } from "../src/events/window-events.js";
import type { WatchedGraph } from "../src/events/watched-graph.js";
import type { Node } from "../src/netlist/node.js";
import type { Span } from "../src/source/source-file.js";
import type { BrokenWindow, Diagnosis, Evidence, Level, Remark, Symptom, Wave } from "./rule.js";

/** A finding is only as sure as the weakest source of its duty. */
export function levelOf(...origins: Origin[]): Level {
  return origins.some((origin) => origin.kind === "guess") ? "warning" : "error";
}

export function dutyOf({ title, span }: Origin, duty: string): Remark {
  return { span, message: `the duty to ${duty} comes from ${title}` };
}

export function wavesOf(events: ChannelEvents, payloads: readonly Term[] = []): Wave[] {
  const { valid, ready } = events.channel;
  return [
    { name: valid.name, node: events.offer },
    ...(ready ? [{ name: ready.name, node: events.boundary.linked(ready) }] : []),
    ...payloads.map((payload) => ({ name: payload.name, node: events.boundary.linked(payload), live: events.offer })),
  ];
}

/** The cycle in which the offer began that is stalled before the last cycle. */
export function offerCycle(events: ChannelEvents, { run, last }: Evidence): number {
  let cycle = last - 1;
  while (cycle > 0 && run.holds(events.pending(), cycle)) cycle--;
  return cycle;
}

/** The write of a register if there is one; otherwise the deepest statement that does more than pass a value on. */
export function culpritOf({ steps }: Cause): Step | undefined {
  return steps.findLast((step) => step.isStored) ?? steps.findLast((step) => !step.isCopy) ?? steps.at(0);
}

export function nameOf(step: Step): string {
  return step.site.qualify(step.name);
}

/** The flops that stage a pipesignal all stand at its assignment. */
function isSamePlace({ span: a }: Pick<Step, "span">, { span: b }: Pick<Step, "span">): boolean {
  return a.file === b.file && a.start === b.start;
}

const MOST_RELATED_STEPS = 3;

/** The other statements between the culprit and the port, as related locations and as the trace's story. */
export function pathOf(cause: Cause, culprit: Step | undefined): Pick<Diagnosis, "related" | "story" | "cause"> {
  // The statement nearest the port counts even as a copy: it may pick the wrong signal.
  const steps = cause.steps.filter(
    (step, at) => step.cycle >= 0 && (step === culprit || step.isStored || !step.isCopy || at === 0),
  );
  const distinct = steps
    .filter((step, at) => steps.findLastIndex((other) => isSamePlace(other, step)) === at)
    .reverse();
  const story = distinct.map((step) => ({
    span: step.span,
    cycle: step.cycle,
    message: `\`${nameOf(step)}\` is ${step.isStored ? "written" : "computed"} here in cycle ${step.cycle}`,
  }));
  return {
    related: story.filter((step) => !culprit || !isSamePlace(step, culprit)).slice(-MOST_RELATED_STEPS),
    story,
    cause,
  };
}

/** `name` negated, as an engineer would write it. */
export function negated(name: string): string {
  if (/^[!~][\w.[\]]+$/.test(name)) return name.slice(1);
  return /^[\w.[\]:]+$/.test(name) ? `!${name}` : `!(${name})`;
}

export function cycles(count: number): string {
  return `${count} cycle${count === 1 ? "" : "s"}`;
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

/** Blames what gave a handshake signal the level that it has in the last cycle. */
export function levelled(
  events: ChannelEvents,
  term: Term,
  evidence: Evidence,
): Pick<Diagnosis, "level" | "at" | "related" | "story" | "cause"> {
  const { boundary, channel } = events;
  const { blame, last } = evidence;
  const decisive = decisivePort(events, term, evidence);
  const cause = pastRegisterSlices(blame.level(boundary.site, decisive.node, last), boundary.site, blame);
  const culprit = culpritOf(cause);
  return { ...pathOf(cause, culprit), level: levelOf(channel.origin), at: culprit?.span ?? boundary.placeOf(term) };
}

/** Of an expression, the port that the module drives and that has the level of the whole. */
function decisivePort({ boundary }: ChannelEvents, term: Term, { run, last }: Evidence): Term {
  const own = portsIn(term.node)
    .map((node) => ({ ...term, node }))
    .filter((part) => boundary.isOurs(part));
  const holds = (part: Term): boolean => run.holds(boundary.linked(part), last);
  return portLevelOf(term.node) ? term : (own.find((part) => holds(part) === holds(term)) ?? own.at(0) ?? term);
}

const MOST_WIRING_MOVES = 1000;

/** The statement that computes a handshake signal in the last cycle, behind those that only pass it on. */
export function statementBehind(events: ChannelEvents, term: Term, evidence: Evidence): Span | undefined {
  const { site, linker } = events.boundary;
  const holds = (at: Site, select: Node, cycle: number): boolean => evidence.run.holds(linker.link(at, select), cycle);
  let found: Step | undefined;
  let cursor: Cursor | undefined = {
    site,
    node: decisivePort(events, term, evidence).node,
    bit: 0,
    cycle: evidence.last,
  };
  for (let moves = 0; cursor && moves < MOST_WIRING_MOVES; moves++) {
    const { node }: Cursor = cursor;
    if (node.op === "flop") {
      const before = { ...cursor, node: node.ref.next, cycle: cursor.cycle - 1 };
      return (activeWrite(before, holds, node.ref) ?? found)?.span;
    }
    if (node.op === "write" || node.op === "mux") found = activeWrite(cursor, holds) ?? found;
    if (found && !found.isCopy) break;
    cursor = node.op === "not" ? { ...cursor, node: node.args[0] } : below(cursor);
  }
  return found?.span;
}

function portsIn(node: Node): Node[] {
  return portLevelOf(node) ? [node] : node.op === "past" ? [] : node.args.flatMap(portsIn);
}

/** A child that only stores a valid on its way is not the place to change: the search goes on behind it. */
function pastRegisterSlices(cause: Cause, own: Site, blame: Blame): Cause {
  const culprit = culpritOf(cause);
  if (!culprit?.isStored || culprit.site === own || culprit.value.width !== 1 || !isCopy(culprit.value)) return cause;
  const behind = blame.level(culprit.site, culprit.value, culprit.cycle);
  const { steps } = pastRegisterSlices(behind, own, blame);
  const end = steps.findLastIndex((step) => step.site === own && (step.isStored || !step.isCopy));
  const passed = cause.steps.map((step) => ({ ...step, isStored: false }));
  return end < 0 ? cause : { ...cause, steps: [...passed, ...steps.slice(0, end + 1)] };
}

/** For each channel on which the module must answer, its pairings. Names alone never make that a duty. */
export function answeredByUs({ sent }: EventGraph): Pairing[][] {
  return sent
    .filter(({ boundary, channel }) => boundary.isStrict && channel.origin.kind !== "guess")
    .map(({ asAnswer }) => asAnswer)
    .filter((pairings) => pairings.length > 0);
}

/** The cycle of the first request that is not answered before the last cycle. */
export function oldestRequest(pairing: Pairing, { run, last }: Evidence): number {
  const { request } = pairing;
  let left = Number(run.value(pairing.waiting(), last));
  let cycle = last;
  while (left > 0 && cycle > 0)
    if (run.holds(request.completion, --cycle) && run.holds(request.time.tick, cycle)) left--;
  return cycle;
}

/** The names under which a window shows in a finding. */
export function signalsOf(events: WindowEvents): string[] {
  return wavesOfWindow(events).map(({ name }) => name);
}

/** The first cycle of the loop that the last cycle closes. */
export function loopStart(begins: Node, { run, last }: Evidence): number {
  let start = last - 1;
  while (start > 0 && !run.holds(begins, start)) start--;
  return start;
}

/** The window of a wait that loops. It leaves out the last cycle, whose inputs are not the loop's. */
export function endlessWindow(from: number, { last }: Evidence, label: string): BrokenWindow {
  return { from, to: Math.max(from, last - 1), label, endless: true };
}

/** That a wait goes on through the loop at the end of a trace. The last cycle only closes the loop. */
export function endlessWait(begins: Node, evidence: Evidence, waiting: (watched: WatchedGraph) => Node): Symptom {
  return { kind: "waits", loop: { from: loopStart(begins, evidence), to: evidence.last - 1 }, waiting };
}

export function loopOf(begins: Node, evidence: Evidence): string {
  const [start, end] = [loopStart(begins, evidence), evidence.last - 1];
  return start === end ? `cycle ${start} repeats` : `cycles ${start} to ${end} repeat`;
}

/** The first cycle of the stretch, up to the last cycle, in which a condition holds. */
export function heldSince(condition: Node, { run, last }: Evidence): number {
  let cycle = last;
  while (cycle > 0 && run.holds(condition, cycle - 1)) cycle--;
  return cycle;
}

/** As in "`a`, `b` and `c`". */
export function listed(names: readonly string[]): string {
  const quoted = names.map((name) => `\`${name}\``);
  return [quoted.slice(0, -1).join(", "), ...quoted.slice(-1)].filter(Boolean).join(" and ");
}

const MOST_STATE_ROWS = 3;

/** The registers that keep a handshake signal as it is: their rows, and their latest writes. */
export function stateBehind(
  { boundary: { site, linker } }: ChannelEvents,
  term: Term,
  { run, last }: Evidence,
): { waves: Wave[]; related: Remark[] } {
  const registers = decidingState(site, term.node).slice(0, MOST_STATE_ROWS);
  const named = registers.map((state) => ({ ...state, name: state.site.qualify(state.flop.signal.name) }));
  return {
    waves: named.map(({ name, site: at, flop }) => ({ name, node: linker.link(at, flop.signal.node) })),
    related: named.flatMap((state) => {
      const span = latestWrite(state, linker, run, last)?.span;
      return span ? { span, message: `\`${state.name}\`, on which \`${term.name}\` depends, is written here` } : [];
    }),
  };
}

/** The first of each name. */
export function distinctWaves(waves: readonly Wave[]): Wave[] {
  return waves.filter((wave, at) => waves.findIndex(({ name }) => name === wave.name) === at);
}

/** The first at each place. */
export function distinctPlaces(remarks: readonly Remark[]): Remark[] {
  return remarks.filter((remark, at) => remarks.findIndex((other) => isSamePlace(other, remark)) === at);
}
