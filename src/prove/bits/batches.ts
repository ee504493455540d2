import type { Lit } from "./aig.js";
import { passWork, type Meter } from "./budget.js";
import type { ConeClass, ConeClasses } from "./cone-classes.js";
import type { ConeWalker } from "./cone.js";
import { groupTwins, type Goal } from "./twins.js";

/** Bad literals to check as one disjunction. */
export interface Batch {
  readonly bad: Lit[];
  readonly constraints: readonly Lit[];
  /** The classes whose own constraints are exactly the batch's, and that its proof therefore settles for good. */
  readonly classes: ConeClass[];
}

interface Representative {
  readonly bad: Lit;
  readonly constraints: readonly Lit[];
  standsForOthers: boolean;
}

/**
 * Picks one bad literal for each class of isomorphic cones that is not proved yet. One bit of a payload leaves out the
 * constraints on the other bits. Literals not classified by `limit` stand for themselves.
 */
export function planBatches(
  goal: Goal,
  walker: ConeWalker,
  classes: ConeClasses,
  meter: Meter,
  limit: number,
): Batch[] {
  const representatives = new Map<ConeClass, Representative>();
  const groups = groupTwins(goal, walker, meter, limit);
  let classified = 0;
  while (classified < groups.length && (classified === 0 || meter.spent <= limit)) {
    const twins = groups[classified++];
    const bad = twins[0];
    walker.clear();
    const badCopy = walker.add(bad);
    const constraints = [...goal.required];
    for (const lit of constraints) walker.add(lit);
    for (const lit of goal.optional) {
      if (!walker.coversChoicesOf(lit)) continue;
      // Adding it at once spares the next one a walk through the logic that they share.
      walker.add(lit);
      constraints.push(lit);
    }
    const constraintCopies = constraints.map((lit) => walker.add(lit));
    const coneClass = classes.classOf(walker, [badCopy], constraintCopies);
    meter.spent += passWork(2 * (walker.size + goal.optional.length));
    if (coneClass.finding?.verdict === "proved") continue;
    const earlier = representatives.get(coneClass);
    if (earlier) earlier.standsForOthers = true;
    else representatives.set(coneClass, { bad, constraints, standsForOthers: twins.length > 1 });
  }

  // A proof carries over to the rest of a class only if it used no constraints but the representative's own.
  const batches = new Map<string, Batch>();
  for (const { constraints, standsForOthers } of representatives.values()) {
    if (standsForOthers) batches.set(constraints.join(), { bad: [], constraints, classes: [] });
  }
  const loners = new Map<ConeClass, Representative>();
  for (const [coneClass, representative] of representatives) {
    const batch = batches.get(representative.constraints.join());
    batch?.bad.push(representative.bad);
    batch?.classes.push(coneClass);
    if (!batch) loners.set(coneClass, representative);
  }
  const rest = pool(loners, groups.slice(classified).flat(), goal);
  return rest.bad.length > 0 ? [...batches.values(), rest] : [...batches.values()];
}

/** One batch, under all their constraints together, for the literals that stand only for themselves. */
function pool(loners: Map<ConeClass, Representative>, unclassified: readonly Lit[], goal: Goal): Batch {
  const members = [...loners.values()];
  const constraints =
    unclassified.length > 0
      ? [...goal.required, ...goal.optional]
      : [...new Set(members.flatMap((member) => member.constraints))];
  return {
    bad: [...members.map((member) => member.bad), ...unclassified],
    constraints,
    classes: [...loners.keys()].filter((_, i) => members[i].constraints.length === constraints.length),
  };
}
