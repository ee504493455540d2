// A module's events as a monitor in a simulator sees them: each signal is a probe, and no logic lies behind it.
import { sequentialCone } from "../netlist/cone.js";
import { Linker } from "../netlist/linker.js";
import type { Logic } from "../netlist/logic.js";
import type { Signal } from "../netlist/module.js";
import { leaf, type Node } from "../netlist/node.js";
import type { Site } from "../netlist/site.js";
import type { Boundary } from "../events/boundary.js";
import type { ChannelEvents } from "../events/channel-events.js";
import { Harness } from "./harness.js";
import type { Pairing } from "../events/pairing.js";
import type { Schedule } from "./schedule.js";
import type { WindowEvents } from "../events/window-events.js";

/** What a free value of the monitor stands for. `site` is the original harness's, and `original` its value there. */
export type Probe = { site: Site; original: () => Node } & (
  { kind: "signal"; signal: Signal } | { kind: "tick"; clock: Node }
);

class ProbingLinker extends Linker {
  readonly probes = new Map<Node, Probe>();
  private readonly leaves = new Map<Site, Map<Signal, Node>>();
  private readonly tickLeaves = new Map<Node, Node>();

  constructor(
    logic: Logic,
    private readonly original: Harness,
  ) {
    super(logic, (port) => port.node);
  }

  override link(...[site, node, offset = 0, width = node.width, phase]: Parameters<Linker["link"]>): Node {
    if (node.op !== "wire") return super.link(site, node, offset, width, phase);
    const leaves = this.leaves.get(site) ?? new Map<Signal, Node>();
    this.leaves.set(site, leaves);
    let probe = leaves.get(node.ref);
    if (!probe) {
      const there = counterpart(site, this.original.top.site);
      const original = (): Node => this.original.linker.link(there, node);
      leaves.set(node.ref, (probe = leaf("input", node.width, site.qualify(node.ref.name))));
      this.probes.set(probe, { kind: "signal", site: there, signal: node.ref, original });
    }
    return this.logic.slice(probe, offset, width);
  }

  override ticks(site: Site, clock: Node): Node {
    const there = counterpart(site, this.original.top.site);
    const tick = this.original.linker.ticks(there, clock);
    if (tick.op === "const") return tick;
    let probe = this.tickLeaves.get(tick);
    if (!probe) {
      this.tickLeaves.set(tick, (probe = leaf("input", 1, "tick")));
      this.probes.set(probe, { kind: "tick", site: there, clock, original: () => tick });
    }
    return probe;
  }
}

export class MonitorHarness extends Harness {
  /** By their nodes. Each is noted when it is first linked. */
  readonly probes: ReadonlyMap<Node, Probe>;
  /** They are decided on paths, which a monitor does not see. */
  override readonly schedules = (): Schedule[] => [];

  constructor(readonly original: Harness) {
    const { module, contract, book, options } = original;
    super(module, contract, book, { ...options, monitorOn: (logic) => new ProbingLinker(logic, original) });
    this.probes = (this.linker as ProbingLinker).probes;
    // No logic of ours drives the other sides, so all that they keep to is a condition.
    for (const { builtIn } of this.environments) builtIn.clear();
  }

  /** A module's own node at a site of the original harness. */
  see(site: Site, node: Node): Node {
    return this.linker.link(counterpart(site, this.top.site), node);
  }

  /** The signals that some conditions look at, now or earlier. */
  signalsIn(conditions: readonly Node[]): { site: Site; signal: Signal }[] {
    return [...sequentialCone(conditions)].flatMap((node) => {
      const probe = this.probes.get(node);
      return probe?.kind === "signal" ? [probe] : [];
    });
  }

  /** For each part of the original harness, its counterpart here. */
  boundary({ site }: Boundary): Boundary {
    return site.above ? this.neighbours.at(counterpart(site, this.top.site)) : this.top;
  }

  channel(events: ChannelEvents): ChannelEvents {
    return this.boundary(events.boundary).channels[events.boundary.channels.indexOf(events)];
  }

  window(events: WindowEvents): WindowEvents {
    return this.boundary(events.boundary).windows[events.boundary.windows.indexOf(events)];
  }

  pairing(pairing: Pairing): Pairing {
    const { boundary } = pairing.response;
    return this.boundary(boundary).pairings[boundary.pairings.indexOf(pairing)];
  }
}

/** The same place under another top of the same module. */
function counterpart({ above }: Site, top: Site): Site {
  return above ? counterpart(above.site, top).child(above.instance) : top;
}
