// A register is on loan while a live value reads from it (Anvil, section 5). This finds the steps in which a value
// may differ from the step before, from the guards of those registers alone: their data is never looked at.
import { HIGH, LOW, partsIn, type Logic } from "../netlist/logic.js";
import type { Node, NodeOf } from "../netlist/node.js";
import { RangeMemo } from "../netlist/range-memo.js";
import { isSteady } from "../netlist/simulator.js";
import { MOST_CONTROL_BITS } from "../netlist/taint.js";
import type { Timeline } from "./timeline.js";

export class WriteGuards {
  private readonly disturbances = new RangeMemo<Node>();

  constructor(
    private readonly logic: Logic,
    private readonly time: Timeline,
  ) {}

  /** Low only where these bits are sure to be what they were a step ago. It says nothing of cycle 0. */
  disturbed(node: Node, offset = 0, width = node.width): Node {
    return (
      this.disturbances.get(node, offset, width) ??
      this.disturbances.set(node, offset, width, this.build(node, offset, width))
    );
  }

  private build(node: Node, offset: number, width: number): Node {
    const { logic, time } = this;
    const [first, second, third] = node.args;
    const part = (arg: Node): Node => this.disturbed(arg, offset, width);
    switch (node.op) {
      case "const":
      case "resetting":
        return LOW;
      case "input":
      case "frozen":
      case "opaque":
        return isSteady(node) ? LOW : HIGH;
      case "register":
        return time.previous(this.written(node, offset, width));
      case "read":
        return logic.or(this.switched(first), time.previous(this.overwritten(node)));
      case "slice":
        return this.disturbed(first, node.offset + offset, width);
      case "concat":
        return logic.any(partsIn(node.args, offset, width, (arg, at, size) => this.disturbed(arg, at, size)));
      case "lend":
        return part(first);
      case "repeat":
        return this.switched(first);
      case "not":
      case "and":
      case "or":
      case "xor":
        return logic.any(node.args.map(part));
      case "mux": {
        const onArm = (arm: Node): Node =>
          time.isPrevious(arm, node) ? LOW : logic.or(this.switched(first), part(arm));
        return logic.mux(first, onArm(second), onArm(third));
      }
      default:
        return logic.any(node.args.map((arg) => this.disturbed(arg)));
    }
  }

  /** For selects and addresses, which are often written with the value that they already have. */
  private switched(node: Node): Node {
    const { logic } = this;
    const disturbed = this.disturbed(node);
    return disturbed === LOW || node.width > 4 * MOST_CONTROL_BITS
      ? disturbed
      : logic.and(disturbed, logic.differ(node, this.time.previous(node)));
  }

  /** The guard under which some bits of a register take a value other than their own. */
  private written(self: NodeOf<"register">, start: number, size: number): Node {
    const { logic } = this;
    const guards = new Map<string, Node>();
    const guardOf = (node: Node, offset: number, width: number, target: number): Node => {
      if (node === self) return offset === target ? LOW : HIGH;
      if (node.op === "slice") return guardOf(node.args[0], node.offset + offset, width, target);
      if (node.op === "const" && self.width <= MOST_CONTROL_BITS)
        return logic.differ(logic.slice(node, offset, width), logic.slice(self, target, width));
      if (node.op === "concat") {
        let done = 0;
        return logic.any(
          partsIn(node.args, offset, width, (arg, at, bits) => guardOf(arg, at, bits, target + (done += bits) - bits)),
        );
      }
      if (node.op !== "mux") return HIGH;
      const key = `${node.id} ${offset} ${width} ${target}`;
      const [select, then, otherwise] = node.args;
      const guard =
        guards.get(key) ??
        logic.mux(select, guardOf(then, offset, width, target), guardOf(otherwise, offset, width, target));
      guards.set(key, guard);
      return guard;
    };
    return guardOf(self.ref.next, start, size, start);
  }

  private overwritten({ ref: ram, args: [address] }: NodeOf<"read">): Node {
    const { logic } = this;
    return logic.any(
      ram.ports().map((port) => {
        const width = Math.max(address.width, port.address.width);
        return logic.and(port.enable, logic.eq(logic.resize(address, width), logic.resize(port.address, width)));
      }),
    );
  }
}
