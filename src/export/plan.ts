// Gathers a module's checks, keeps those that a simulator can judge and that can fail, and gives each its clock.
import type { Rule } from "../../rules/rule.js";
import { isNamedAs } from "../contract/clocking.js";
import type { Harness } from "../harness/harness.js";
import { MonitorHarness } from "../harness/monitor-harness.js";
import { combinationalCone, sequentialCone } from "../netlist/cone.js";
import { HIGH, LOW } from "../netlist/logic.js";
import { RESETTING, type Node } from "../netlist/node.js";
import { Twin } from "../netlist/twin.js";
import { Prover } from "../prove/prover.js";
import { leavesOf } from "../replay/circuit-writer.js";
import { ENVIRONMENT, type Property, type Omission } from "./property.js";
import { assertionsOf } from "./assertions.js";
import { assumptionsOf, interruptionsOf, steadyInputs } from "./assumptions.js";
import { hasPortableName, isInside, Taps } from "./taps.js";
import { Unknowns } from "./unknowns.js";

/** With every signal free, a condition that can hold is nearly always met by the first guess. */
const SHARE_OF_A_BUDGET = 1 / 32;

/** The checks of one clock. Without `clock`, the module has none, and its user names one. */
export interface Domain {
  clock?: Node;
  checks: Property[];
}

/** Its nodes read taps, move on in each cycle of their domain's clock, and know nothing of reset. */
export class Plan {
  readonly monitor: MonitorHarness;
  readonly taps: Taps;
  readonly domains: Domain[] = [];
  readonly omissions: Omission[] = [];
  readonly resets: { node: Node; activeLow: boolean }[];
  /** By the leaf that tells whether it is unknown. */
  readonly unknownValues = new Map<Node, Node>();
  /** The signals that suspend the checks. */
  readonly interrupters: string[];
  /** Turns a node of the monitor into one of the plan. */
  readonly tapped: (node: Node) => Node;
  private readonly unknowns: Unknowns;

  constructor(
    harness: Harness,
    rules: readonly Rule[],
    private readonly isPortsOnly = false,
  ) {
    const monitor = (this.monitor = new MonitorHarness(harness));
    const { logic, probes, contract } = monitor;
    this.taps = new Taps(monitor);
    this.unknowns = new Unknowns(monitor);
    const standIn = (node: Node): Node => {
      const probe = probes.get(node);
      return probe?.kind === "signal" ? this.taps.split(probe) : probe ? HIGH : LOW;
    };
    const [asserted, assumed] = [assertionsOf(monitor, rules), assumptionsOf(monitor)];
    const unknown = this.unknowns.checks().filter(({ rule }) => rules.some(({ id }) => id === rule));
    this.omissions.push(...asserted.omissions, ...assumed.omissions);
    const interruptions = interruptionsOf(monitor).filter((node) =>
      this.isWatchable(node, ENVIRONMENT, "a soft reset"),
    );
    this.interrupters = monitor.signalsIn(interruptions).map(({ site, signal }) => site.qualify(signal.name));
    this.tapped = new Twin(logic, (node) => node === RESETTING || probes.has(node), standIn).of;

    const prover = new Prover(logic, "quick");
    const resets = contract.resets.map(({ port, offset, width, activeLow }) => {
      const level = monitor.linker.link(monitor.top.site, port.node, offset, width);
      return { level, activeLow };
    });
    const released = resets.map(({ level, activeLow }) => (activeLow ? level : logic.not(level)));
    const kept = [...released, ...assumed.checks.map(({ bad }) => logic.not(bad))];
    const canFail = ({ bad, kind }: Property): boolean => {
      const claim = {
        bad: (): Node => bad,
        assumptions: kind === "assertion" ? kept : released,
        resetCycles: 1,
        share: SHARE_OF_A_BUDGET,
      };
      return bad !== LOW && prover.decide(claim).kind !== "proved";
    };
    const steady = asserted.checks.some(({ isUnconditional }) => !isUnconditional) ? steadyInputs(monitor) : [];
    const seen = new Set<Node>();
    for (const check of [...asserted.checks, ...unknown, ...assumed.checks, ...steady]) {
      const { rule, subject, kind, only } = check;
      if (seen.has(check.bad) || !this.isWatchable(check.bad, rule, subject)) continue;
      seen.add(check.bad);
      if (canFail(check)) this.place(check, logic.any(interruptions));
      else if (kind === "assertion" && !only)
        this.omissions.push({
          rule,
          subject,
          reason: "no values of its signals break it while the assumptions hold",
        });
    }
    this.resets = resets.map(({ level, activeLow }) => ({ node: this.tapped(level), activeLow }));
    for (const [isUnknown, value] of this.unknowns.values) this.unknownValues.set(isUnknown, this.tapped(value));
  }

  get checks(): Property[] {
    return this.domains.flatMap(({ checks }) => checks);
  }

  private isWatchable(condition: Node, rule: string, subject: string): boolean {
    if (this.isPortsOnly && this.monitor.signalsIn([condition]).some(isInside)) {
      this.omissions.push({ rule, subject, reason: "only the module's ports are monitored" });
      return false;
    }
    const isSeen = (node: Node): boolean => {
      const probe = this.monitor.probes.get(node);
      if (probe) return probe.kind === "tick" || hasPortableName(probe);
      return node === RESETTING || node.op === "frozen" || this.unknowns.values.has(node);
    };
    // Any other register would be a copy of the design's own state.
    const isOwn = (node: Node): boolean =>
      node.op !== "register" || node.ref.next.op === "const" || combinationalCone([node.ref.next]).has(RESETTING);
    if (leavesOf([condition]).every(isSeen) && [...sequentialCone([condition])].every(isOwn)) return true;
    this.omissions.push({
      rule,
      subject,
      reason: "it rests on something that has no name in a simulator, such as a signal of an unnamed generate block",
    });
    return false;
  }

  private place(check: Property, isInterrupted: Node): void {
    const { logic, probes, contract } = this.monitor;
    const { rule, subject, bad } = check;
    const ticks = [...new Set(leavesOf([bad, check.tick ?? HIGH]).filter((node) => probes.get(node)?.kind === "tick"))];
    const tick = ticks.at(0) ?? (contract.clocks.length > 1 ? this.tickOfRegistersIn(bad) : HIGH);
    if (!tick || ticks.length > 1) {
      this.omissions.push({ rule, subject, reason: "it does not belong to one clock" });
      return;
    }
    const clock = this.clockOf(tick);
    if (clock && !this.isWatchable(clock, rule, subject)) return;
    const edge = clock && this.tapped(clock);
    let domain = this.domains.find((each) => each.clock === edge);
    if (!domain) this.domains.push((domain = { clock: edge, checks: [] }));
    const isSuspended = isInterrupted === LOW || check.isUnconditional ? LOW : this.suspension(bad, isInterrupted);
    domain.checks.push({ ...check, bad: this.tapped(logic.and(bad, logic.not(isSuspended))) });
  }

  /** A check that remembers only the last few cycles is right again after those; one that counts is so after reset. */
  private suspension(bad: Node, isInterrupted: Node): Node {
    const { logic, steps } = this.monitor;
    const depth = depthOf(this.tapped(bad), new Map());
    return depth === Infinity
      ? logic.or(isInterrupted, steps.ever(isInterrupted))
      : steps.within(isInterrupted, 0, depth + 1);
  }

  private tickOfRegistersIn(condition: Node): Node | undefined {
    const { module, linker, top } = this.monitor;
    const signals = this.monitor.signalsIn([condition]).map(({ signal }) => signal);
    const flops = module.flops.filter(({ signal }) => signals.includes(signal));
    const ticks = new Set(flops.map(({ clock }) => linker.ticks(top.site, clock)));
    return ticks.size === 1 ? [...ticks][0] : undefined;
  }

  private clockOf(tick: Node): Node | undefined {
    const { monitor } = this;
    const { contract, module, original, linker, top } = monitor;
    const probe = monitor.probes.get(tick);
    const own = contract.clocks.find((clock) => original.environment.ticks.get(clock) === (probe?.original() ?? HIGH));
    if (own) return linker.link(top.site, own.port.node, own.offset, 1);
    if (probe?.kind === "tick") return monitor.see(probe.site, probe.clock);
    const named = module.ports.find(
      (port) => port.direction === "input" && port.type.width === 1 && isNamedAs("clock", port),
    );
    return named && linker.link(top.site, named.node);
  }
}

/** How many cycles back a condition looks: without end, if a register feeds itself. */
function depthOf(condition: Node, depths: Map<Node, number>): number {
  let most = 0;
  for (const node of combinationalCone([condition])) {
    if (node.op !== "register") continue;
    if (!depths.has(node)) depths.set(node, Infinity).set(node, 1 + depthOf(node.ref.next, depths));
    most = Math.max(most, depths.get(node) as number);
  }
  return most;
}
