import type { Lit } from "./aig.js";
import { passWork, type Meter } from "./budget.js";
import { circuitOf } from "./transition-system.js";
import type { ConeClasses } from "./cone-classes.js";
import type { ConeWalker } from "./cone.js";
import { Ic3 } from "./engines/ic3.js";

/** A payload whose first few bits resist is not worth trying bit by bit. */
const MOST_FAILURES = 6;
const ATTEMPT_WORK = 5000;
const ATTEMPT_WORK_PER_NODE = 50;
/** An attempt may run this far past the limit. A condition on the whole state, such as a loop's, is near to nothing. */
const MOST_OVERRUN = 400_000;

/**
 * Drops the bad literals that can be refuted from the latches they read and one step of logic behind those. That is
 * how a registered output keeps its handshake, however much logic feeds it, and the rest is then never even walked.
 */
export function withoutNearProofs(
  bad: readonly Lit[],
  walker: ConeWalker,
  classes: ConeClasses,
  meter: Meter,
  limit: number,
): Lit[] {
  let failures = 0;
  return bad.filter((lit) => {
    if (failures === MOST_FAILURES || meter.spent > limit) return true;
    walker.clear();
    const copy = walker.add(lit, true);
    const near = classes.classOf(walker, [copy], []);
    meter.spent += passWork(2 * walker.size);
    if (!near.finding && !near.resists) {
      const ic3 = new Ic3({ ...circuitOf(near.graph, [], []), bad: [copy] }, meter, []);
      ic3.abstraction.revealAll();
      const work = ATTEMPT_WORK + ATTEMPT_WORK_PER_NODE * walker.size;
      const result = ic3.run({ limit: Math.min(meter.spent + work, limit + MOST_OVERRUN) });
      if (result?.verdict === "proved") near.finding = { verdict: "proved" };
      else near.resists = true;
    }
    if (near.finding?.verdict === "proved") return false;
    failures++;
    return true;
  });
}
