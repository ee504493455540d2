// The exact second look, taken only where a summary shows a defect: paths through the flat hierarchy, less those
// that a constant cuts, wherever that constant comes from.
import { Linker } from "../linker.js";
import { isOnes, isZero, Logic } from "../logic.js";
import { isBlackBox, type Module, type Signal } from "../module.js";
import { leaf, type Node } from "../node.js";
import { Site } from "../site.js";
import type { Range, Read } from "./operands.js";
import { isFedFromOutside, readDrivers, readSources, type Reach } from "./sources.js";

export interface Bits extends Range {
  site: Site;
  node: Node;
}

/** A step against the flow of data, which is open while `gate` is at `level`. */
export type Step = (source: Bits, gate?: Bits, level?: boolean) => void;

export class Hierarchy {
  readonly top: Site;
  readonly logic = new Logic(true);
  private readonly linker: Linker;

  constructor(
    module: Module,
    private readonly reach: Reach,
  ) {
    this.top = new Site(module);
    const free = new Map<Site, Map<Signal, Node>>();
    this.linker = new Linker(this.logic, (port, _phase, site) => {
      const ports = free.get(site) ?? new Map<Signal, Node>();
      const value = ports.get(port) ?? leaf("input", port.type.width, port.name);
      free.set(site, ports.set(port, value));
      return value;
    });
  }

  /** In terms of the inputs and of unknown state. Equal values are one node. */
  valueOf({ site, node, offset, width }: Bits): Node {
    return this.linker.link(site, node, offset, width, "probe");
  }

  /** `undriven` hears of the bits of a wire that have no source. */
  stepBack(bits: Bits, step: Step, undriven?: (range: Range) => void): void {
    const { site, node, offset, width } = bits;
    const read: Read = (source, at, size, by, level) => {
      if (source.op === "const" || size === 0) return;
      const gate = by && { site, node: by, offset: by.width > 1 ? at : 0, width: by.width > 1 ? size : 1 };
      if (gate && (level ? isZero : isOnes)(this.valueOf(gate))) return;
      step({ site, node: source, offset: at, width: size }, gate, level);
    };
    if (node.op === "inner") {
      const { instance, signal } = node.ref;
      if (!isBlackBox(instance.module)) step({ site: site.child(instance), node: signal.node, offset, width });
      else if (this.reach === "run") for (const value of instance.inputs.values()) read(value, 0, value.width);
    } else if (node.op === "wire")
      readDrivers(node.ref, offset, width, this.reach, read, (at, size) => {
        const value = isFedFromOutside(node.ref) && site.above?.instance.inputs.get(node.ref);
        if (value && site.above) step({ site: site.above.site, node: value, offset: at, width: size });
        else undriven?.({ offset: at, width: size });
      });
    else if (node.op === "mux" && this.reach === "cycle" && this.armOf(bits, 1) === this.armOf(bits, 2)) {
      // Between equal values, the select decides nothing.
      read(node.args[1], offset, width, node.args[0], true);
      read(node.args[2], offset, width, node.args[0], false);
    } else readSources(node, offset, width, this.reach, read);
  }

  private armOf(mux: Bits, arm: number): Node {
    return this.valueOf({ ...mux, node: mux.node.args[arm] });
  }
}
