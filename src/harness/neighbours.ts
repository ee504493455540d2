// The boundaries of the modules in a hierarchy, each made once.
import { isResetOrFlushed } from "../assumptions/flushes.js";
import { isTiedOff } from "../assumptions/unused-channels.js";
import { Exemptions, type Ledger } from "../assumptions/ledger.js";
import { bindContract, hasContract, isEmpty } from "../contract/bind.js";
import type { ContractBook } from "../contract/contract-book.js";
import type { Contract } from "../contract/model.js";
import { Boundary } from "../events/boundary.js";
import type { Timeline } from "../events/timeline.js";
import type { Linker } from "../netlist/linker.js";
import type { Node } from "../netlist/node.js";
import type { Site } from "../netlist/site.js";

export class Neighbours {
  private readonly boundaries = new Map<Site, Boundary>();

  constructor(
    private readonly book: ContractBook,
    private readonly linker: Linker,
    private readonly steps: Timeline,
    private readonly ledger: Ledger,
  ) {}

  /** A child's ports, as its parent sees them. */
  at(child: Site): Boundary {
    let boundary = this.boundaries.get(child);
    if (!boundary) {
      const contract = this.contractAt(child);
      // What is tied off further down is the affair of the module that does it.
      const exemptions = child.above?.site.above ? new Exemptions() : this.ledger.exemptions;
      const channels = contract.channels.filter(
        (channel) => !channel.isWatched && !isTiedOff(exemptions, child, channel),
      );
      boundary = new Boundary(child, contract, this.linker, this.steps, {
        isTop: false,
        channels,
        isExcused: this.isExcused,
      });
      this.boundaries.set(child, boundary);
    }
    return boundary;
  }

  /** A module's ports, as it sees them itself. */
  inside(site: Site, contract = this.contractAt(site)): Boundary {
    return new Boundary(site, contract, this.linker, this.steps, { isTop: true, isExcused: this.isExcused });
  }

  /** The children of a module that have a contract, written or recognised, also behind wrappers. */
  of(parent: Site): Boundary[] {
    const hasOwn = ({ module }: Site): boolean => this.book.own.modules.has(module.name);
    const below = (site: Site, isNear: boolean): Site[] =>
      site.module.instances.flatMap((instance) => {
        const child = site.child(instance);
        const own = (isNear ? hasContract(child.module, this.book) : hasOwn(child)) ? [child] : [];
        return hasOwn(child) || this.book.own.modules.size === 0 ? own : [...own, ...below(child, false)];
      });
    return below(parent, true).map((child) => this.at(child));
  }

  private contractAt({ module, above }: Site): Contract {
    const instance = above && { ...above.instance, name: above.site.qualify(above.instance.name) };
    return bindContract(module, this.book, { instance, alsoIfEmpty: true });
  }

  private readonly isExcused = (boundary: Boundary): Node => isResetOrFlushed(boundary, this.ledger);
}

/** A contract with a fault would blame the parent for that fault. */
export function isSound({ contract }: Boundary): boolean {
  return contract.problems.every(({ isLocal }) => isLocal);
}

export function isCheckable(boundary: Boundary): boolean {
  return isSound(boundary) && !isEmpty(boundary.contract);
}
