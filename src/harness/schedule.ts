// Whether the results of a static schedule depend on their own occurrence only (Filament, section 4).
import { combinationalCone, sequentialCone } from "../netlist/cone.js";
import { Influence } from "../netlist/influence.js";
import { HIGH, LOW } from "../netlist/logic.js";
import type { Gap } from "../netlist/module.js";
import { isFree, leaf, RESETTING, type Node } from "../netlist/node.js";
import { firstGapIn } from "../netlist/unknowns.js";
import type { Harness } from "./harness.js";
import type { Supply } from "../environment/supply.js";
import type { Occurrences } from "../events/occurrences.js";
import { once, onceEach } from "../util/once.js";
import { delaysOf, PathDelays, VARIES } from "../events/path-delays.js";
import { Poison } from "./poison.js";
import type { WindowEvents } from "../events/window-events.js";

/** A register up to this width that no data reaches is control, and is compared exactly in the two runs. */
const MOST_EXACT_BITS = 32;

/** A trace to a later result would take a register for each cycle, in each cycle. */
const MOST_CYCLES_TO_A_RESULT = 16_384;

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
  /**
   * All values outside their lifetimes, the inputs that the contract omits if they change, and the inputs and the
   * start of every other occurrence; if stateful, of every later one.
   */
  readonly foreign: Poison;
  /** The same without the starts. Undefined where that is no less. */
  readonly foreignData: () => Poison | undefined;
  /** Where the inputs of the tracked occurrence have got to. */
  readonly own: Poison;
  private readonly paths: PathDelays<Supply>;
  private readonly pathsFromStart: PathDelays<"start">;
  /** By their free choices, and by their whole values. */
  private readonly inputs: () => Map<Node, Supply>;
  /** The free choices that decide whether the event occurs. */
  private readonly starters: () => Set<Node>;

  constructor(
    private readonly harness: Harness,
    readonly events: Occurrences,
  ) {
    const { logic, top, environment, ledger } = harness;
    const { time, event } = events;
    const own = top.windows.filter(({ window, length }) => window.from?.trigger === event && length !== undefined);
    this.results = own.filter(({ isOurs }) => isOurs);
    this.inputs = once(() => {
      const given = [...environment.supplies.values()].filter(
        ({ window, channel }) => window && !channel && own.includes(window),
      );
      return new Map(
        given.flatMap((supply) => [supply.value?.(), supply.fresh].map((node) => [node as Node, supply] as const)),
      );
    });
    this.starters = once(() => {
      const cone = event.when && !events.isOurs ? combinationalCone([events.occurs()]) : [];
      const choices = [...environment.choices.values(), ...environment.released];
      return new Set([...cone].filter((node) => choices.includes(node)));
    });
    const assumed = (select: Node): boolean | undefined => {
      if (ledger.assumptionOf(select)) return false;
      const keeps = (condition: Node): boolean => harness.assumptions().some(({ holds }) => holds === condition);
      return keeps(select) ? true : keeps(logic.not(select)) ? false : undefined;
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
    const otherwise = (node: Node): typeof VARIES | null | undefined =>
      harness.supplyOf(node) ? null : pacing().has(node) ? VARIES : undefined;
    this.paths = new PathDelays<Supply>((node) => this.inputs().get(node) ?? otherwise(node), assumed);
    this.pathsFromStart = new PathDelays<"start">(
      (node) => (this.starters().has(node) ? "start" : this.inputs().has(node) ? VARIES : otherwise(node)),
      assumed,
    );

    /** For the free choice behind an input: whether it now belongs to the tracked occurrence. */
    const whenOwn = (node: Node): Node | undefined => {
      const input = this.inputs().get(node);
      return input?.fresh === node ? time.delayed(this.tracked(), input.window?.window.from?.offset ?? 0) : undefined;
    };
    const whenOther = (isOwn: Node): Node =>
      harness.contract.stateful ? time.ever(isOwn) : logic.not(logic.or(RESETTING, isOwn));
    const whenForeignData = onceEach((node: Node): Node | undefined => {
      const isOwn = whenOwn(node);
      return isOwn ? whenOther(isOwn) : ledger.isStandIn(node) ? logic.not(RESETTING) : harness.whenExpired(node);
    });
    const isOtherStart = once(() => logic.and(events.occurs(), whenOther(this.tracked())));
    const ofData = new Influence((node) => !ledger.isStandIn(node) && whenForeignData(node) !== undefined);
    this.foreign = new Poison(logic, (node) => (this.starters().has(node) ? isOtherStart() : whenForeignData(node)), {
      isExact: (node): boolean => node.width <= MOST_EXACT_BITS && !ofData.reaches(node),
      isLegal: (): Node => this.keepsOwnStart(),
    });
    this.foreignData = once(() => (this.starters().size > 0 ? new Poison(logic, whenForeignData) : undefined));
    this.own = new Poison(logic, whenOwn);
  }

  /** The other run has had the tracked occurrence too, no occurrence that the first lacks, and has kept the assumptions. */
  private keepsOwnStart(): Node {
    const { logic, steps } = this.harness;
    const { inOtherRun } = this.foreign;
    const [occurs, there] = [this.events.occurs(), inOtherRun(this.events.occurs())];
    if (there === occurs) return HIGH;
    const assumed = this.harness
      .assumptions()
      .flatMap(({ holds }) => (holds && inOtherRun(holds) !== holds ? inOtherRun(holds) : []));
    const strays = logic.any([
      logic.and(there, logic.not(occurs)),
      logic.and(this.tracked(), logic.not(there)),
      ...assumed.map((holds) => logic.not(holds)),
    ]);
    return logic.not(logic.or(strays, steps.ever(strays)));
  }

  /**
   * High when a result is seen to depend on its own occurrence: on the start or on an input. Undefined where there is
   * nothing for it to depend on, or where its paths leave no doubt.
   */
  readonly dependence = onceEach((result: WindowEvents): Node | undefined => {
    const { harness, events } = this;
    const { logic, top, environment } = harness;
    if (this.inputs().size === 0 && !events.event.when) return undefined;
    const value = top.linked(result.window.port);
    const ticks = combinationalCone([...environment.ticks.values()]);
    const free = [...sequentialCone([value])].filter((node) => isFree(node) && !ticks.has(node));
    if (free.length === 0) return events.isOurs && value.op !== "const" ? undefined : LOW;
    const isOwn = (node: Node): boolean =>
      this.starters().has(node) || this.inputs().has(node) || !!harness.supplyOf(node)?.value;
    if (this.tooLong(result)) return undefined;
    if (events.isOurs || harness.contract.stateful || !free.every(isOwn) || this.fitOf(result).kind !== "unknown")
      return undefined;
    return logic.and(this.isDue(result), logic.or(this.own.shows(value), this.start().shows(value)));
  });

  /** Where the start of the tracked occurrence has got to. */
  private readonly start = once(
    () => new Poison(this.harness.logic, (node) => (this.starters().has(node) ? this.tracked() : undefined)),
  );

  /** The event's own condition, as a value that lives in the cycle of each occurrence. */
  starts(): Supply[] {
    const { events, harness } = this;
    const { when, origin } = events.event;
    const event = harness.graph.intervals.find(({ occurrences }) => occurrences === events)?.from;
    if (!when || !event || this.starters().size === 0) return [];
    const span = { from: { event, offset: 0 }, to: { event, offset: 1 } };
    return [
      {
        port: when,
        boundary: events.boundary,
        origin,
        isOurs: false,
        ...span,
        live: events.occurs,
        poison: events.occurs(),
      },
    ];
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
    const { harness } = this;
    const cone = [...sequentialCone([harness.top.linked(window.port)])];
    return cone.some((node) => harness.supplyOf(node)) ? undefined : firstGapIn(cone);
  }

  /** Set if a result is due too late for any search. Only its paths can prove it then. */
  tooLong({ window: { port, to }, text }: WindowEvents): Gap | undefined {
    if ((to?.offset ?? 0) <= MOST_CYCLES_TO_A_RESULT) return undefined;
    return {
      cause: `the paths to \`${port.name}\` do not show that it comes in ${text}, which is too far to search`,
      span: port.span,
      remedy: "correct the window, or check the module under parameters that make it shorter.",
    };
  }

  /** The event of a child that feeds a result, if both are phantom and the child's comes less often. */
  slowerChild({ window }: WindowEvents): Occurrences | undefined {
    const { top, boundaries } = this.harness.graph;
    const { when, delay } = this.events.event;
    const slower = boundaries
      .flatMap(({ events, isTop }) => (isTop || when ? [] : events))
      .filter(({ event }) => !event.when && event.delay > delay);
    if (slower.length === 0) return undefined;
    const feeding = this.harness.suppliesBehind([top.linked(window.port)]);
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
    if (misses.every((miss) => miss.late <= 0 && miss.early <= 0)) {
      // The start is there for one cycle, like an input at offset 0.
      const fromStart = delaysOf(this.pathsFromStart.of(this.harness.top.linked(window.port)));
      const isOwnStart = fromStart.every(([, { min, max }]) => min === start && max === start && end === start + 1);
      return isOwnStart ? { kind: "fits", isStable: !paths.varies } : { kind: "unknown" };
    }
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
