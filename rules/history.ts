// When things happened in a replayed run.
import type { ChannelEvents } from "../src/events/channel-events.js";
import type { Loop } from "../src/harness/liveness.js";
import { once } from "../src/util/once.js";
import type { Pairing } from "../src/events/pairing.js";
import type { MonitorHarness } from "../src/harness/monitor-harness.js";
import type { Node } from "../src/netlist/node.js";
import type { BrokenWindow, Diagnosis, Evidence, Fault } from "./rule.js";

/** The latest cycle before the last in which a condition holds, or else cycle 0. */
export function latestBefore(condition: Node, { run, last }: Evidence): number {
  let cycle = last - 1;
  while (cycle > 0 && !run.holds(condition, cycle)) cycle--;
  return cycle;
}

/** The first cycle of the stretch, up to the last cycle, in which a condition holds. */
export function heldSince(condition: Node, { run, last }: Evidence): number {
  let cycle = last;
  while (cycle > 0 && run.holds(condition, cycle - 1)) cycle--;
  return cycle;
}

/** The first cycle of the stall that goes on just before the last cycle. */
export function stallStart(events: ChannelEvents, { run, last }: Evidence): number {
  let cycle = last - 1;
  while (cycle > 0 && run.holds(events.pending(), cycle)) cycle--;
  return cycle;
}

/** The cycle of the oldest request that is still outstanding in the last cycle. */
export function oldestRequest(pairing: Pairing, { run, last }: Evidence): number {
  const { request } = pairing;
  let left = Number(run.value(pairing.waiting(), last));
  let cycle = last;
  while (left > 0 && cycle > 0)
    if (run.holds(request.completion, --cycle) && run.holds(request.time.tick, cycle)) left--;
  return cycle;
}

/** That a wait goes on through a loop at the end of a trace. The last cycle only closes the loop. */
export function endlessWait(
  build: () => Loop,
  waiting: (monitor: MonitorHarness) => Node,
  describe: (begins: Node, evidence: Evidence) => Diagnosis,
): Fault {
  const loop = once(build);
  return {
    bad: () => loop().closes,
    describe: (evidence) => describe(loop().begins, evidence),
    symptom: (evidence) => ({
      kind: "waits",
      loop: { from: latestBefore(loop().begins, evidence), to: evidence.last - 1 },
      waiting,
    }),
  };
}

/** The window of a wait that loops. It leaves out the last cycle, whose inputs are not the loop's. */
export function endlessWindow(from: number, { last }: Evidence, label: string): BrokenWindow {
  return { from, to: Math.max(from, last - 1), label, endless: true };
}

export function loopOf(begins: Node, evidence: Evidence): string {
  const [start, end] = [latestBefore(begins, evidence), evidence.last - 1];
  return start === end ? `cycle ${start} repeats` : `cycles ${start} to ${end} repeat`;
}
