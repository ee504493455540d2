// Which statement a finding blames, and which others it points to.
import type { Term } from "../src/contract/model.js";
import { portLevelOf } from "../src/contract/port-bits.js";
import type { Blame, Cause, Step } from "../src/blame/blame.js";
import type { ChannelEvents } from "../src/events/channel-events.js";
import { decidingState, latestWrite } from "../src/blame/deciding-state.js";
import { activeWrite, below, isCopy, type Cursor } from "../src/blame/statements-at-work.js";
import type { Site } from "../src/netlist/site.js";
import type { Node } from "../src/netlist/node.js";
import type { Span } from "../src/source/source-file.js";
import type { Diagnosis, Evidence, Remark, Wave } from "./rule.js";
import { levelOf } from "./wording.js";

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

/** The first at each place. */
export function distinctPlaces(remarks: readonly Remark[]): Remark[] {
  return remarks.filter((remark, at) => remarks.findIndex((other) => isSamePlace(other, remark)) === at);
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
