// What a test bench watches for, as a circuit over the signals of the design. It is tried on the trace first.
import type { Supply } from "../environment/supply.js";
import { windowsKeptBy } from "../environment/constraints.js";
import { MonitorHarness, type Probe } from "../harness/monitor-harness.js";
import { sequentialCone } from "../netlist/cone.js";
import { HIGH, LOW } from "../netlist/logic.js";
import { isBlackBox, isPipesignal } from "../netlist/module.js";
import { leaf, RESETTING, type Node } from "../netlist/node.js";
import { Simulation } from "../netlist/simulator.js";
import { Taint } from "../netlist/taint.js";
import { Twin } from "../netlist/twin.js";
import { leavesOf } from "./circuit-writer.js";
import { cyclesFrom, type Incident } from "./incident.js";
import type { Place } from "./places.js";

/** What a signal was in the trace, whatever it is in the simulator. */
type Recorded = Place & { kind: "recorded"; original: () => Node };

export type Sight = (Probe | Recorded) & { isTwin: boolean };

export class Monitor {
  private readonly monitor: MonitorHarness;
  /** The probes of a second instance, each with the probe of the first that it copies. */
  private readonly twinProbes = new Map<Node, Node>();
  private readonly recorded = new Map<Node, Sight>();
  private readonly inTwin: (node: Node) => Node;
  private readonly run: Simulation;

  constructor(private readonly incident: Incident) {
    const { logic, probes } = (this.monitor = new MonitorHarness(incident.harness));
    const copy = (probe: Node): Node => {
      const other = leaf("input", probe.width, "twin");
      this.twinProbes.set(other, probe);
      return other;
    };
    this.inTwin = new Twin(logic, (node) => probes.get(node)?.kind === "signal", copy).of;
    this.run = new Simulation(incident.run.resetCycles, (node, cycle) => {
      const sight = this.sightOf(node);
      return sight ? this.valueOf(sight.original(), cycle, sight.isTwin) : 0n;
    });
  }

  sightOf(node: Node): Sight | undefined {
    const probe = this.monitor.probes.get(this.twinProbes.get(node) ?? node);
    return probe ? { ...probe, isTwin: this.twinProbes.has(node) } : this.recorded.get(node);
  }

  /** A node of the original graph in the trace, or in the run that the trace is compared with. */
  valueOf(node: Node, cycle: number, isTwin: boolean): bigint {
    const { symptom, run } = this.incident;
    return run.value(isTwin && symptom.kind === "differs" ? symptom.otherRun(node, cycle) : node, cycle);
  }

  /** The hazard's condition and, for a wait, that of its end. Undefined if a simulator could not see them. */
  conditions(): { hazard: Node; ending: Node } | undefined {
    const { monitor, inTwin } = this;
    const { logic } = monitor;
    const { symptom, last } = this.incident;
    const shows = (condition: Node, cycle = last): boolean =>
      condition !== HIGH && this.isVisible(condition) && this.holds(condition, cycle);
    if (symptom.kind === "waits") {
      const [hazard, ending] = [symptom.waiting(monitor), symptom.until?.(monitor) ?? HIGH];
      const isSeen = shows(hazard, symptom.loop?.from) && (ending === HIGH || shows(ending));
      return isSeen ? { hazard, ending } : undefined;
    }
    const differs = ({ value, matters }: { value: Node; matters: Node }): Node =>
      logic.and(matters, logic.differ(value, inTwin(value)));
    const candidates = symptom.kind === "happens" ? symptom.when(monitor) : [differs(symptom.use(monitor))];
    const hazard = candidates.flatMap((candidate) => this.forEachId(candidate)).find((candidate) => shows(candidate));
    return hazard && { hazard, ending: HIGH };
  }

  /** The assumptions about the environment that the trace keeps, and that the same inputs may break on a changed design. */
  legality(): Node {
    const { monitor, incident } = this;
    const { logic } = monitor;
    const assumptions = [
      ...monitor.legality(),
      ...(incident.assumptions?.(monitor) ?? []),
      ...monitor.environments.flatMap(windowsKeptBy).map(({ holds }) => holds),
    ];
    const ofDesign = new Taint(logic, (node) => (this.isDriven(node) ? undefined : this.sightOf(node) && HIGH));
    const cycles = cyclesFrom(0, incident.last);
    const both =
      incident.symptom.kind === "differs"
        ? [...assumptions, ...assumptions.map(this.inTwin), ...this.boxesAskedAlike()]
        : assumptions;
    return logic.all(
      ...[...new Set(both)].filter(
        (assumption) =>
          this.isVisible(assumption) &&
          cycles.every((cycle) => this.run.holds(assumption, cycle)) &&
          cycles.some((cycle) => this.run.holds(ofDesign.of(assumption), cycle)),
      ),
    );
  }

  liveOf({ channel, window }: Supply): Node {
    const { monitor } = this;
    return monitor.logic.or(
      channel ? monitor.channel(channel).isValid : LOW,
      window ? monitor.window(window).live : LOW,
    );
  }

  /** A rule lets one symbolic id stand for all. Here it takes the value of each id at the end of the trace. */
  private forEachId(condition: Node): Node[] {
    const { logic } = this.monitor;
    const ids = leavesOf([condition]).filter(({ op }) => op === "frozen");
    if (ids.length === 0) return [condition];
    const carriers = [...sequentialCone([condition])].filter(
      (node) => node.op === "eq" && node.args.some((arg) => ids.includes(arg)),
    );
    const values = new Set(carriers.flatMap(({ args }) => args.map((arg) => this.run.value(arg, this.incident.last))));
    return [...values].map((value) =>
      new Twin(
        logic,
        (node) => ids.includes(node),
        ({ width }) => logic.constant(width, value),
      ).of(condition),
    );
  }

  /** A black box replays the results of the trace, which are right only for the operands of the trace. */
  private boxesAskedAlike(): Node[] {
    const { monitor } = this;
    const { logic } = monitor;
    const boxes = monitor.environments.flatMap(({ boundary }) => (boundary.isTop ? [] : [boundary]));
    const operands = boxes.flatMap(({ windows, events, linked }) => [
      ...windows.flatMap(({ isOurs, window, live }) => (isOurs ? [{ term: linked(window.port), counts: live }] : [])),
      ...events.flatMap(({ isOurs, event }) =>
        isOurs && event.when ? [{ term: linked(event.when), counts: HIGH }] : [],
      ),
    ]);
    return operands
      .flatMap(({ term, counts }) => leavesOf([term]).map((node) => ({ counts, node })))
      .flatMap(({ counts, node }) =>
        [false, true].flatMap((isTwin) => {
          const probe = monitor.probes.get(node);
          if (probe?.kind !== "signal") return [];
          const was = leaf("input", node.width, "recorded");
          this.recorded.set(was, { ...probe, kind: "recorded", isTwin });
          const [live, value] = [counts, node].map((each) => (isTwin ? this.inTwin(each) : each));
          return logic.or(logic.not(live), logic.eq(value, was));
        }),
      );
  }

  /** The bench itself gives it its value. */
  private isDriven(node: Node): boolean {
    const sight = this.sightOf(node);
    if (sight?.kind !== "signal") return true;
    return isBlackBox(sight.site.module)
      ? sight.signal.direction === "output"
      : !sight.site.above && sight.signal.direction === "input";
  }

  private isVisible(condition: Node): boolean {
    return leavesOf([condition]).every((node) => {
      const sight = this.sightOf(node);
      return sight ? sight.kind !== "signal" || !isPipesignal(sight.signal) : node === RESETTING;
    });
  }

  /** Earlier cycles come first, which keeps the recursion shallow. */
  private holds(condition: Node, cycle: number): boolean {
    return cyclesFrom(0, cycle).map((each) => this.run.holds(condition, each))[cycle];
  }
}
