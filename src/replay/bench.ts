// A test bench that drives a trace into the user's own RTL, and judges by what that RTL does.
import { HIGH } from "../netlist/logic.js";
import { isBlackBox, type Signal } from "../netlist/module.js";
import { RESETTING, type Node } from "../netlist/node.js";
import type { Site } from "../netlist/site.js";
import { writeCircuit, leavesOf } from "./circuit-writer.js";
import { lentNets, unresetRegisters, type LentNet } from "./hidden-inputs.js";
import { cyclesFrom, type Incident } from "./incident.js";
import { Instantiation, stubOf } from "./instantiation.js";
import { Monitor } from "./monitor.js";
import { assignments, pathOf, type Place } from "./places.js";
import { writeStimulus, type Drive } from "./stimulus-writer.js";
import { BENCH_NAMES, benchText } from "./bench-text.js";
import { elementsOf, literal, Names, range, unpackedDimensions } from "./verilog-text.js";

/** Undefined if the hazard lies in something that a simulator has no name for. */
export function benchOf(incident: Incident): string | undefined {
  const monitor = new Monitor(incident);
  const conditions = monitor.conditions();
  return conditions && new BenchWriter(incident, monitor).write(conditions.hazard, conditions.ending);
}

class BenchWriter {
  private readonly names = new Names(BENCH_NAMES);
  private readonly variables: string[] = [];
  private readonly drives: Drive[] = [];
  /** The bits that are clocks, each with the condition under which it rises. */
  private readonly clocks: { target: string; ticks: string }[] = [];
  private readonly ticks = new Map<Node, string>();

  constructor(
    private readonly incident: Incident,
    private readonly monitor: Monitor,
  ) {}

  write(hazard: Node, ending: Node): string {
    const { incident, monitor } = this;
    const { harness, symptom } = incident;
    const copies = symptom.kind === "differs" ? [false, true] : [false];
    const instantiation = new Instantiation(harness.module, this.names);
    const instances = copies.flatMap((isTwin) => instantiation.instance(isTwin, this.inputs(isTwin)));
    const boxes = [...harness.top.site.all()].filter(({ module }) => isBlackBox(module));
    for (const isTwin of copies) for (const site of boxes) this.replayBox(site, isTwin);
    this.drives.push({ target: "ht_resetting", width: 1, valueIn: (cycle) => BigInt(cycle < 0) });

    const seen = leavesOf([hazard, ending]).flatMap((node) => monitor.sightOf(node)?.original() ?? []);
    const lent = symptom.kind === "differs" ? lentNets(incident, seen) : [];
    const probes: string[] = [];
    const probeNames = new Map<Node, string>();
    const nameOf = (node: Node): string => probeNames.get(node) as string;
    const roots = [hazard, ending, monitor.legality(), ...lent.map(({ lifetime }) => monitor.liveOf(lifetime))];
    for (const node of leavesOf(roots)) probeNames.set(node, this.probe(node, probes));
    const { declarations, updates, expressions } = writeCircuit(roots, this.names, nameOf);
    const [hazardText, endingText, legal, ...lives] = expressions;
    const dontCaresIn = (cycle: number): string[] =>
      lent.flatMap((net, at) => {
        if (incident.run.holds(net.lifetime.live(), cycle)) return [];
        const value = monitor.valueOf(harness.linker.link(net.site, net.signal.node), cycle, true);
        return assignments(net, true, value).map(({ path, text }) => `if (!(${lives[at]})) force ${path} = ${text};`);
      });
    const releases = lent.flatMap((net) => this.releaseOf(net));
    const stimulus = writeStimulus(incident, this.drives, (cycle) => {
      const dontCares = dontCaresIn(cycle);
      return dontCares.length > 0 ? ["#1;", ...dontCares] : [];
    });
    return benchText(incident, {
      declarations: [...instantiation.typedefs, ...this.variables, "", ...instances],
      monitor: [...probes, ...declarations],
      conditions: { hazard: hazardText, ending: endingText, legal },
      updates,
      releases,
      clocks: this.clocks,
      stimulus: [...copies.flatMap((isTwin) => this.powerUp(seen, isTwin)), ...stimulus],
      stubs: [...new Map(boxes.map(({ module }) => [module.name, module])).values()].flatMap(stubOf),
    });
  }

  /** A variable for each input. Reset starts released and the rest unknown, so that each block of the design wakes up. */
  private inputs(isTwin: boolean): Map<Signal, string> {
    const { module, contract, environment, top } = this.incident.harness;
    const inputs = module.ports.filter(({ direction, type }) => direction === "input" && type.width > 0);
    return new Map(
      inputs.map((port) => {
        const { width } = port.type;
        const target = this.names.fresh(`${isTwin ? "twin" : "in"}_${port.name}`);
        const drive = { ...this.drive(target, { site: top.site, signal: port }, isTwin), port };
        const clocks = contract.clocks.filter((clock) => clock.port === port);
        for (const clock of clocks)
          this.clocks.push({
            target: width === 1 ? target : `${target}[${clock.offset}]`,
            ticks: this.tick(environment.ticks.get(clock) ?? HIGH, port.name),
          });
        if (clocks.length < width) this.drives.push(drive);
        const hasEdges = clocks.length > 0 || contract.resets.some((reset) => reset.port === port);
        this.variables.push(`reg ${range(width)}${target}${hasEdges ? ` = ${literal(width, drive.valueIn(0))}` : ""};`);
        return [port, target];
      }),
    );
  }

  private replayBox(site: Site, isTwin: boolean): void {
    for (const signal of site.module.ports)
      if (signal.direction === "output")
        this.drives.push(this.drive(pathOf({ site, signal }, isTwin), { site, signal }, isTwin));
  }

  private drive(target: string, { site, signal }: Place, isTwin: boolean): Drive {
    const node = this.incident.harness.linker.link(site, signal.node);
    return { target, width: node.width, valueIn: (cycle) => this.monitor.valueOf(node, cycle, isTwin) };
  }

  private tick(node: Node, clock: string): string {
    if (node === HIGH) return "1'b1";
    let target = this.ticks.get(node);
    if (!target) {
      this.ticks.set(node, (target = this.names.fresh(`ht_${clock}_ticks`)));
      this.variables.push(`reg ${target} = 1'b1;`);
      this.drives.push({ target, width: 1, valueIn: (cycle) => this.incident.run.value(node, cycle) });
    }
    return target;
  }

  /** A probe has two states, as the model has. */
  private probe(node: Node, declarations: string[]): string {
    const sight = this.monitor.sightOf(node);
    if (node === RESETTING || !sight) return "ht_resetting";
    if (sight.kind === "tick") return this.tick(sight.original(), "clock");
    if (sight.kind === "recorded") {
      const target = this.names.fresh(`was_${pathOf(sight, sight.isTwin)}`);
      this.variables.push(`reg ${range(node.width)}${target} = 0;`);
      this.drives.push(this.drive(target, sight, sight.isTwin));
      return target;
    }
    const path = pathOf(sight, sight.isTwin);
    const name = this.names.fresh(path);
    const elements = elementsOf(sight.signal.type).map(({ select }) => path + select);
    const value = elements.length > 1 ? `{${elements.join(", ")}}` : elements[0];
    declarations.push(`bit ${range(node.width)}${name};`, `assign ${name} = ${value};`);
    return name;
  }

  /** Verilator makes one variable of a child's register and its parent's net, and a release leaves the don't-care value in it. */
  private releaseOf(net: LentNet): string[] {
    const { harness, last } = this.incident;
    const own = harness.linker.link(net.port.site, net.port.signal.node);
    const isAsInFirst = (cycle: number): boolean =>
      this.monitor.valueOf(own, cycle, true) === this.monitor.valueOf(own, cycle, false);
    const isRestored =
      own.width === net.signal.type.width &&
      !unpackedDimensions(net.signal.type) &&
      cyclesFrom(0, last).every(isAsInFirst);
    return [
      ...(isRestored ? ["`ifdef VERILATOR", `force ${pathOf(net, true)} = ${pathOf(net, false)};`, "`endif"] : []),
      ...assignments(net, true, 0n).map(({ path }) => `release ${path};`),
    ];
  }

  private powerUp(seen: readonly Node[], isTwin: boolean): string[] {
    const start = -this.incident.run.resetCycles;
    return unresetRegisters(this.incident, seen).flatMap((place) => {
      const value = [...place.flops].reduce(
        (sum, [offset, flop]) => sum | (this.monitor.valueOf(flop, start, isTwin) << BigInt(offset)),
        0n,
      );
      // Simulators disagree on the names of unnamed generate blocks, and Verilator starts at zero by itself.
      if (value === 0n && /\bgenblk\d/.test(pathOf(place, isTwin))) return [];
      return assignments(place, isTwin, value).map(({ path, text }) => `\`HT_POWER_UP(${path}, ${text})`);
    });
  }
}
