// Outside its lifetime a value is poison. One mechanism tells where poison may be, and where it really shows.
import { LOW, type Logic } from "../netlist/logic.js";
import { leaf, type Node } from "../netlist/node.js";
import { Taint, type Sources } from "../netlist/taint.js";
import { Twin } from "../netlist/twin.js";

export class Poison {
  private readonly taint: Taint;
  /** A node in a second run, which has other junk in place of the poison and is otherwise the same. */
  readonly inOtherRun: (node: Node) => Node;

  constructor(
    private readonly logic: Logic,
    sources: Sources,
  ) {
    this.taint = new Taint(logic, sources);
    const otherJunk = (source: Node, copyOf: (node: Node) => Node): Node => {
      if (source.op === "register") return leaf("frozen", source.width, "other junk");
      const kept = source.op === "lend" ? copyOf(source.args[0]) : source;
      return logic.mux(sources(source) ?? LOW, leaf("input", source.width, "other junk"), kept);
    };
    this.inOtherRun = new Twin(logic, (node) => sources(node) !== undefined, otherJunk).of;
  }

  mayReach(node: Node): Node {
    return this.taint.of(node);
  }

  shows(node: Node): Node {
    return this.logic.differ(node, this.inOtherRun(node));
  }
}
