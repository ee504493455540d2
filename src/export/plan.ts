// Gathers a module's checks, keeps those that a simulator can judge and that can fail, and gives each its clock.
import type { Rule } from "../../rules/rule.js";
import { isNamedAs } from "../contract/clocking.js";
import type { EventGraph } from "../events/event-graph.js";
import { WatchedGraph } from "../events/watched-graph.js";
import { combinationalCone, sequentialCone } from "../netlist/cone.js";
import { HIGH, LOW } from "../netlist/logic.js";
import { RESETTING, type Node } from "../netlist/node.js";
import { Twin } from "../netlist/twin.js";
import { Prover } from "../prove/prover.js";
import { leavesOf } from "../replay/circuit-writer.js";
import { ENVIRONMENT, type Check, type Omission } from "./check.js";
import { dutiesOf } from "./duties.js";
import { interruptionsOf, otherSidesOf, steadyInputs } from "./other-sides.js";
import { hasPortableName, isInside, Taps } from "./taps.js";
import { Unknowns } from "./unknowns.js";

/** With every signal free, a condition that can hold is nearly always met by the first guess. */
const SHARE_OF_A_BUDGET = 1 / 32;

/** The checks of one clock. Without `clock`, the module has none, and its user names one. */
export interface Domain {
  clock?: Node;
  checks: Check[];
}

/** Its nodes read taps, move on in each cycle of their domain's clock, and know nothing of reset. */
export class Plan {
  readonly watched: WatchedGraph;
  readonly taps: Taps;
  readonly domains: Domain[] = [];
  readonly omissions: Omission[] = [];
  readonly resets: { node: Node; activeLow: boolean }[];
  /** By the leaf that tells whether it is unknown. */
  readonly unknownValues = new Map<Node, Node>();
  /** The signals that suspend the checks. */
  readonly interrupters: string[];
  /** Turns a node of the watched graph into one of the plan. */
  readonly tapped: (node: Node) => Node;
  private readonly unknowns: Unknowns;

  constructor(
    graph: EventGraph,
    rules: readonly Rule[],
    private readonly isPortsOnly = false,
  ) {
    const watched = (this.watched = new WatchedGraph(graph));
    const { logic, probes, contract } = watched;
    this.taps = new Taps(watched);
    this.unknowns = new Unknowns(watched);
    const standIn = (node: Node): Node => {
      const probe = probes.get(node);
      return probe?.kind === "signal" ? this.taps.split(probe) : probe ? HIGH : LOW;
    };
    const [duties, others] = [dutiesOf(watched, rules), otherSidesOf(watched)];
    const unknown = this.unknowns.checks().filter(({ rule }) => rules.some(({ id }) => id === rule));
    this.omissions.push(...duties.omissions, ...others.omissions);
    const interruptions = interruptionsOf(watched).filter((node) =>
      this.isWatchable(node, ENVIRONMENT, "a soft reset"),
    );
    this.interrupters = watched.signalsIn(interruptions).map(({ site, signal }) => site.qualify(signal.name));
    this.tapped = new Twin(logic, (node) => node === RESETTING || probes.has(node), standIn).of;

    const prover = new Prover(logic, "quick");
    const resets = contract.resets.map(({ port, offset, width, activeLow }) => {
      const level = watched.linker.link(watched.top.site, port.node, offset, width);
      return { level, activeLow };
    });
    const released = resets.map(({ level, activeLow }) => (activeLow ? level : logic.not(level)));
    const kept = [...released, ...others.checks.map(({ never }) => logic.not(never))];
    const canFail = ({ never, kind }: Check): boolean => {
      const claim = {
        never: (): Node => never,
        assumptions: kind === "duty" ? kept : released,
        resetCycles: 1,
        share: SHARE_OF_A_BUDGET,
      };
      return never !== LOW && prover.decide(claim).kind !== "proved";
    };
    const steady = duties.checks.some(({ isUnconditional }) => !isUnconditional) ? steadyInputs(watched) : [];
    const seen = new Set<Node>();
    for (const check of [...duties.checks, ...unknown, ...others.checks, ...steady]) {
      const { rule, subject, kind, only } = check;
      if (seen.has(check.never) || !this.isWatchable(check.never, rule, subject)) continue;
      seen.add(check.never);
      if (canFail(check)) this.place(check, logic.any(interruptions));
      else if (kind === "duty" && !only)
        this.omissions.push({
          rule,
          subject,
          reason: "no values of its signals break it while the other side keeps its promises",
        });
    }
    this.resets = resets.map(({ level, activeLow }) => ({ node: this.tapped(level), activeLow }));
    for (const [isUnknown, value] of this.unknowns.values) this.unknownValues.set(isUnknown, this.tapped(value));
  }

  get checks(): Check[] {
    return this.domains.flatMap(({ checks }) => checks);
  }

  private isWatchable(condition: Node, rule: string, subject: string): boolean {
    if (this.isPortsOnly && this.watched.signalsIn([condition]).some(isInside)) {
      this.omissions.push({ rule, subject, reason: "only the module's ports are watched" });
      return false;
    }
    const isSeen = (node: Node): boolean => {
      const probe = this.watched.probes.get(node);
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

  private place(check: Check, isInterrupted: Node): void {
    const { logic, probes, contract } = this.watched;
    const { rule, subject, never } = check;
    const ticks = [
      ...new Set(leavesOf([never, check.tick ?? HIGH]).filter((node) => probes.get(node)?.kind === "tick")),
    ];
    const tick = ticks.at(0) ?? (contract.clocks.length > 1 ? this.tickOfRegistersIn(never) : HIGH);
    if (!tick || ticks.length > 1) {
      this.omissions.push({ rule, subject, reason: "it does not belong to one clock" });
      return;
    }
    const clock = this.clockOf(tick);
    if (clock && !this.isWatchable(clock, rule, subject)) return;
    const edge = clock && this.tapped(clock);
    let domain = this.domains.find((each) => each.clock === edge);
    if (!domain) this.domains.push((domain = { clock: edge, checks: [] }));
    const isSuspended = isInterrupted === LOW || check.isUnconditional ? LOW : this.suspension(never, isInterrupted);
    domain.checks.push({ ...check, never: this.tapped(logic.and(never, logic.not(isSuspended))) });
  }

  /** A check that remembers only the last few cycles is right again after those; one that counts is so after reset. */
  private suspension(never: Node, isInterrupted: Node): Node {
    const { logic, steps } = this.watched;
    const depth = depthOf(this.tapped(never), new Map());
    return depth === Infinity
      ? logic.or(isInterrupted, steps.ever(isInterrupted))
      : steps.within(isInterrupted, 0, depth + 1);
  }

  private tickOfRegistersIn(condition: Node): Node | undefined {
    const { module, linker, top } = this.watched;
    const signals = this.watched.signalsIn([condition]).map(({ signal }) => signal);
    const flops = module.flops.filter(({ signal }) => signals.includes(signal));
    const ticks = new Set(flops.map(({ clock }) => linker.ticks(top.site, clock)));
    return ticks.size === 1 ? [...ticks][0] : undefined;
  }

  private clockOf(tick: Node): Node | undefined {
    const { watched } = this;
    const { contract, module, original, linker, top } = watched;
    const probe = watched.probes.get(tick);
    const own = contract.clocks.find((clock) => original.environment.ticks.get(clock) === (probe?.original() ?? HIGH));
    if (own) return linker.link(top.site, own.port.node, own.offset, 1);
    if (probe?.kind === "tick") return watched.see(probe.site, probe.clock);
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
