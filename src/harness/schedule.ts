// Whether the results of a static schedule depend on their own occurrence only (Filament, section 4).
import { combinationalCone, sequentialCone } from "../netlist/cone.js";
import { HIGH } from "../netlist/logic.js";
import type { Gap } from "../netlist/module.js";
import { leaf, RESETTING, type Node } from "../netlist/node.js";
import { firstGapIn } from "../netlist/unknowns.js";
import type { Harness } from "./harness.js";
import type { Lifetime } from "../environment/lifetime.js";
import type { Occurrences } from "../events/occurrences.js";
import { once } from "../util/once.js";
import { delaysOf, PathDelays, VARIES } from "../events/path-delays.js";
import { Poison } from "./poison.js";
import type { WindowEvents } from "../events/window-events.js";

/** What the paths alone say of a result. */
export type Fit =
  | { kind: "fits"; isStable: boolean }
  | { kind: "unknown" }
  // `late` is by how many cycles the longest path misses; `offBy` is set if all paths miss alike;
  // `isCut` tells that no path at all brings an input of the occurrence to the start of the window.
  | { kind: "misses"; late: number; offBy?: number; isCut: boolean };

/** One event of the top module, with one of its occurrences singled out. */
export class Schedule {
  readonly results: WindowEvents[];
  /** Singles out the occurrence of this cycle, unless an earlier one has been. */
  readonly choice: Node = leaf("input", 1, "tracked occurrence");
  /** All values outside their lifetimes, and the inputs of every other occurrence; if stateful, of every later one. */
  readonly foreign: Poison;
  /** Where the inputs of the tracked occurrence have got to. */
  readonly own: Poison;
  private readonly paths: PathDelays<Lifetime>;

  constructor(
    private readonly harness: Harness,
    readonly events: Occurrences,
  ) {
    const { logic, top, lifetimes } = harness;
    const own = top.windows.filter(
      ({ window, length }) => window.from?.trigger === events.event && length !== undefined,
    );
    this.results = own.filter(({ isOurs }) => isOurs);
    const inputs = once(() => {
      for (const { window } of own) top.linked(window.port);
      const given = [...lifetimes.values()].filter(({ window, channel }) => window && !channel && own.includes(window));
      return new Map(
        given.flatMap((lifetime) => [lifetime.value, lifetime.fresh].map((node) => [node, lifetime] as const)),
      );
    });
    const assumed = (select: Node): boolean | undefined => {
      if (harness.assumptions().includes(select)) return true;
      return harness.assumptions().includes(logic.not(select)) ? false : undefined;
    };
    // The counter with which the environment keeps a delay is no feedback of the module's.
    const pacing = once(
      () =>
        new Set(
          top.events.flatMap((each) =>
            [...combinationalCone([each.isResting()])].filter(({ op }) => op === "register"),
          ),
        ),
    );
    this.paths = new PathDelays<Lifetime>(
      (node) => inputs().get(node) ?? (lifetimes.has(node) ? null : pacing().has(node) ? VARIES : undefined),
      assumed,
    );
    /** For the free choice behind an input: whether it now belongs to the tracked occurrence. */
    const whenOwn = (node: Node): Node | undefined => {
      const input = inputs().get(node);
      if (input?.fresh !== node) return undefined;
      return events.time.delayed(this.tracked(), input.window?.window.from?.offset ?? 0);
    };
    const whenForeign = (node: Node): Node | undefined => {
      const isOwn = whenOwn(node);
      if (!isOwn) return harness.whenExpired(node);
      return harness.contract.stateful ? events.time.ever(isOwn) : logic.not(logic.or(RESETTING, isOwn));
    };
    this.foreign = new Poison(logic, whenForeign);
    this.own = new Poison(logic, whenOwn);
  }

  /** Cycles from an occurrence to the end of its last window. */
  get reach(): number {
    return Math.max(
      0,
      ...this.harness.top.windows.map(({ window: { to } }) => (to?.trigger === this.events.event ? to.offset : 0)),
    );
  }

  readonly tracked = once((): Node => {
    const { logic, steps } = this.harness;
    // Like an input, the choice is made once in each cycle of the event's clock.
    const choice = steps.keptWhile(steps.previous(logic.not(this.events.time.tick)), this.choice);
    const wished = logic.and(this.events.occurs(), choice);
    return logic.and(wished, logic.not(this.events.time.ever(wished)));
  });

  /** Whether a result of the tracked occurrence is due. */
  isDue({ window: { from, to } }: WindowEvents): Node {
    const { time } = this.events;
    return this.harness.logic.and(time.tick, time.within(this.tracked(), from?.offset ?? 0, to?.offset ?? 0));
  }

  /** An unknown value behind a result that no input is seen to reach: there would be nothing to check. */
  gapBefore({ window }: WindowEvents): Gap | undefined {
    const { top, lifetimes } = this.harness;
    const cone = [...sequentialCone([top.linked(window.port)])];
    return cone.some((node) => lifetimes.has(node)) ? undefined : firstGapIn(cone);
  }

  /** The event of a child that feeds a result, if both are phantom and the child's comes less often. */
  slowerChild({ window }: WindowEvents): Occurrences | undefined {
    const { top, boundaries, lifetimes } = this.harness;
    const { when, delay } = this.events.event;
    const slower = boundaries
      .flatMap(({ events, isTop }) => (isTop || when ? [] : events))
      .filter(({ event }) => !event.when && event.delay > delay);
    if (slower.length === 0) return undefined;
    const feeding = [...sequentialCone([top.linked(window.port)])].flatMap((node) => lifetimes.get(node) ?? []);
    return slower.find(({ event }) => feeding.some((lifetime) => lifetime.window?.window.from?.trigger === event));
  }

  fitOf({ window }: WindowEvents): Fit {
    const paths = this.paths.of(this.harness.top.linked(window.port));
    if (paths.isTangled || this.events.time.tick !== HIGH) return { kind: "unknown" };
    const [start, end] = [window.from?.offset ?? 0, window.to?.offset ?? 0];
    const misses = delaysOf(paths).map(([input, { min, max }]) => {
      const { from, to } = input.window?.window ?? {};
      return {
        late: (from?.offset ?? 0) + max - start,
        early: end - (to?.offset ?? 0) - min,
        isCut: (from?.offset ?? 0) + min > start || (!paths.waits && (to?.offset ?? 0) + max <= start),
      };
    });
    const late = Math.max(...misses.map((miss) => miss.late));
    // A register that waits can make up for a short path, though never for a long one.
    if (paths.waits && late <= 0) return { kind: "unknown" };
    if (misses.every((miss) => miss.late <= 0 && miss.early <= 0)) return { kind: "fits", isStable: !paths.varies };
    const offBy = late > 0 ? late : -Math.max(...misses.map((miss) => miss.early));
    const isShifted = misses.every((miss) => miss.late - offBy <= 0 && miss.early + offBy <= 0);
    return {
      kind: "misses",
      late: Math.max(0, late),
      offBy: isShifted ? offBy : undefined,
      isCut: misses.every(({ isCut }) => isCut),
    };
  }
}
