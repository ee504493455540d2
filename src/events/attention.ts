// Whether a child looks at one of its inputs in a cycle: with other bits there, it would do something else.
import { isBlackBox } from "../netlist/module.js";
import type { PortBits } from "../contract/model.js";
import { Linker } from "../netlist/linker.js";
import type { Node } from "../netlist/node.js";
import type { Site } from "../netlist/site.js";

const STATE = new Set<Node["op"]>(["flop", "held", "word"]);

/** The same cycle from the same state, with some bits of a child's input inverted. */
class InvertingLinker extends Linker {
  constructor(
    private readonly real: Linker,
    private readonly child: Site,
    private readonly inverted: readonly PortBits[],
  ) {
    super(real.logic, (port) => port.node);
  }

  override link(...[site, node, offset = 0, width = node.width, phase]: Parameters<Linker["link"]>): Node {
    const { logic, real } = this;
    const isInput = site === this.child && node.op === "wire" && node.ref.direction === "input";
    if (!isInput && !STATE.has(node.op) && !isBlackBox(site.module))
      return super.link(site, node, offset, width, phase);
    const bits = isInput ? this.inverted.filter(({ port }) => port.node === node) : [];
    const mask = bits.reduce((all, each) => all | (((1n << BigInt(each.width)) - 1n) << BigInt(each.offset)), 0n);
    return logic.xor(real.link(site, node, offset, width, phase), logic.constant(width, mask >> BigInt(offset)));
  }
}

export function looksAt(linker: Linker, child: Site, bits: readonly PortBits[]): Node {
  const { logic } = linker;
  const other = new InvertingLinker(linker, child, bits);
  const differs = (site: Site, node: Node): Node => logic.differ(linker.link(site, node), other.link(site, node));
  const outputs = child.module.ports.filter(({ direction }) => direction !== "input");
  return logic.any([
    ...outputs.map(({ node }) => differs(child, node)),
    ...[...child.all()].flatMap((site) => [
      ...site.module.flops.map(({ next }) => differs(site, next)),
      ...site.module.memories.flatMap(({ ports }) =>
        ports.map(({ enable, address, data }) =>
          logic.or(
            differs(site, enable),
            logic.and(linker.link(site, enable), logic.or(differs(site, address), differs(site, data))),
          ),
        ),
      ),
    ]),
  ]);
}
