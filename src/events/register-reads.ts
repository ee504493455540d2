// Which registers a value reads within a cycle. This walks the modules' own graphs, which still have their names.
import type { PortBits } from "../contract/model.js";
import { partsIn } from "../netlist/logic.js";
import type { Flop, Memory } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import { RangeMemo } from "../netlist/range-memo.js";
import type { Site } from "../netlist/site.js";
import type { Span } from "../source/source-file.js";

/** A register, a memory, or a word of one at a fixed address. */
export interface Store {
  site: Site;
  name: string;
  span: Span;
  flop?: Flop;
  ports: Memory["ports"];
  /** Only the addressed word is read. */
  isAddressed: boolean;
}

export interface Walk {
  /** Selects and addresses are not followed. */
  isDataOnly?: boolean;
  stopsAt?: (site: Site, bits: PortBits) => boolean;
}

const BITWISE = new Set<Node["op"]>(["write", "not", "and", "or", "xor"]);

export class Reads {
  /** The nodes that were visited in all walks. */
  work = 0;
  private readonly stores = new Map<Site, Map<Flop | string, Store>>();

  of(start: Site, roots: readonly Node[], { isDataOnly, stopsAt }: Walk = {}): Set<Store> {
    const found = new Set<Store>();
    const seen = new Map<Site, RangeMemo<boolean>>();
    const todo: [Site, Node, number, number][] = [];
    const visitIn =
      (site: Site) =>
      (node: Node | undefined, offset = 0, width = node?.width ?? 0): void => {
        const memo = seen.get(site) ?? new RangeMemo<boolean>();
        if (!node || node.op === "const" || memo.get(node, offset, width)) return;
        seen.set(site, memo);
        memo.set(node, offset, width, true);
        todo.push([site, node, offset, width]);
      };
    for (const root of roots) visitIn(start)(root);

    for (const [site, node, offset, width] of todo) {
      const visit = visitIn(site);
      const [first, ...arms] = node.args;
      if (node.op === "flop") found.add(this.register(site, node.ref));
      else if (node.op === "word") {
        if (node.ref.ports.length > 0) found.add(this.word(site, node.ref, first));
        if (!isDataOnly || node.ref.ports.length === 0) visit(first);
      } else if (node.op === "inner") visitIn(site.child(node.ref.instance))(node.ref.signal.node, offset, width);
      else if (node.op === "slice" || node.op === "when") visit(first, node.offset + offset, width);
      else if (node.op === "concat") partsIn(node.args, offset, width, visit);
      else if (node.op === "mux") {
        if (!isDataOnly) visit(first);
        for (const arm of arms) visit(arm, offset, width);
      } else if (node.op === "wire") {
        const port = node.ref;
        if (port.direction && stopsAt?.(site, { port, offset, width })) continue;
        if (site.above) visitIn(site.above.site)(site.above.instance.inputs.get(port), offset, width);
        for (const driver of port.drivers) {
          const from = Math.max(offset, driver.offset);
          const to = Math.min(offset + width, driver.offset + driver.value.width);
          if (from < to) visit(driver.value, from - driver.offset, to - from);
        }
      } else if (BITWISE.has(node.op)) for (const arg of node.args) visit(arg, offset, width);
      else for (const arg of node.args) visit(arg);
    }
    this.work += todo.length;
    return found;
  }

  private register(site: Site, flop: Flop): Store {
    const { span } = flop.signal;
    return this.store(flop, { site, name: site.qualify(nameOfFlop(flop)), span, flop, ports: [], isAddressed: false });
  }

  private word(site: Site, memory: Memory, address: Node): Store {
    const isAddressed = address.op !== "const";
    const name = site.qualify(memory.name) + (isAddressed ? "" : ` word ${address.value}`);
    const ports = memory.ports.filter(
      (port) => isAddressed || port.address.op !== "const" || port.address.value === address.value,
    );
    return this.store(name, { site, name, span: memory.span, ports, isAddressed });
  }

  private store(key: Flop | string, fresh: Store): Store {
    const stores = this.stores.get(fresh.site) ?? new Map<Flop | string, Store>();
    this.stores.set(fresh.site, stores);
    if (!stores.has(key)) stores.set(key, fresh);
    return stores.get(key)!;
  }
}

/** With the index or the field, if it is just one. Other bits are counted from the signal's lowest. */
export function nameOfFlop({ signal: { name, type }, offset, next: { width } }: Flop): string {
  if (width === type.width) return name;
  if (type.kind === "array" && type.element.width === width && offset % width === 0)
    return `${name}[${type.right + (type.left >= type.right ? offset : -offset) / width}]`;
  const field =
    type.kind === "struct" && type.fields.find((each) => each.offset === offset && each.type.width === width);
  return field ? `${name}.${field.name}` : `${name} bits ${offset + width - 1}:${offset}`;
}
