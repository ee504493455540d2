// What stands behind the ports that the source does not drive. All are bound before anything is linked.
import { isLoneFlag } from "../assumptions/unused-channels.js";
import type { Ledger } from "../assumptions/ledger.js";
import { Environment } from "../environment/environment.js";
import { Lender } from "../environment/lending.js";
import type { Supply } from "../environment/supply.js";
import type { Boundary } from "../events/boundary.js";
import { EventGraph } from "../events/event-graph.js";
import type { Lending, Outside } from "../netlist/linker.js";
import type { Node } from "../netlist/node.js";
import type { Site } from "../netlist/site.js";

export class Bindings {
  /** The top's, then those of the black boxes at any depth. */
  readonly environments = new Map<Site, Environment>();
  private readonly lenders = new Map<Site, Lender>();

  constructor(private readonly ledger: Ledger) {}

  /** The other side of the top's ports, or the inside of a black box. */
  surround(boundary: Boundary, sideInputs?: "stable" | "free"): Environment {
    const environment = new Environment(boundary, this.ledger, sideInputs);
    this.environments.set(boundary.site, environment);
    return environment;
  }

  /** The outputs of a child that has a source. */
  borrowFrom(boundary: Boundary): void {
    const lent = new EventGraph([boundary]).lifetimes.filter(
      ({ isOurs, channel }) => !isOurs && !(channel && isLoneFlag(this.ledger.exemptions, channel, "outside-lifetime")),
    );
    if (lent.length > 0) this.lenders.set(boundary.site, new Lender(lent));
  }

  readonly outside: Outside = (port, phase, site, wanted) =>
    (this.environments.get(site) as Environment).valueOf({ port, ...wanted }, phase);

  readonly lend: Lending = (child, port, offset, value) => this.lenders.get(child)?.lend(port, offset, value) ?? value;

  /** For a node that is poison outside a lifetime. */
  supplyOf(node: Node): Supply | undefined {
    if (node.op === "input")
      for (const { supplies } of this.environments.values()) if (supplies.has(node)) return supplies.get(node);
    if (node.op === "lend")
      for (const lender of this.lenders.values()) if (lender.supplyOf(node)) return lender.supplyOf(node);
    return undefined;
  }
}
