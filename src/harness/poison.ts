// Outside its lifetime a value is poison. One mechanism tells where poison may be, and where it really shows.
import { once } from "../util/once.js";
import { HIGH, LOW, type Logic } from "../netlist/logic.js";
import { leaf, type Node } from "../netlist/node.js";
import { Taint, type Sources } from "../netlist/taint.js";
import { Twin } from "../netlist/twin.js";

export interface Refinements {
  /** The registers and comparisons that are compared in the two runs, where a taint bit would be too coarse. */
  isExact?(node: Node): boolean;
  /** High while the second run counts. */
  isLegal?(): Node;
}

export class Poison {
  private readonly taint: Taint;
  /** A node in a second run, which has other don't-cares in place of the poison and is otherwise the same. */
  readonly inOtherRun: (node: Node) => Node;

  constructor(
    private readonly logic: Logic,
    sources: Sources,
    private readonly refinements: Refinements = {},
  ) {
    const exactly = (node: Node, offset: number, width: number): Node | undefined =>
      refinements.isExact?.(node) ? this.differs(logic.slice(node, offset, width)) : undefined;
    this.taint = new Taint(logic, sources, false, exactly);
    const otherValue = (source: Node, copyOf: (node: Node) => Node): Node => {
      if (source.op === "register") return leaf("frozen", source.width, "other don't-care");
      const kept = source.op === "lend" ? copyOf(source.args[0]) : source;
      return logic.mux(sources(source) ?? LOW, leaf("input", source.width, "other don't-care"), kept);
    };
    this.inOtherRun = new Twin(logic, (node) => sources(node) !== undefined, otherValue).of;
  }

  mayReach(node: Node): Node {
    return this.logic.and(this.isLegal(), this.taint.of(node));
  }

  shows(node: Node): Node {
    return this.logic.and(this.isLegal(), this.differs(node));
  }

  private readonly isLegal = once((): Node => this.refinements.isLegal?.() ?? HIGH);

  private differs(node: Node): Node {
    return this.logic.differ(node, this.inOtherRun(node));
  }
}
