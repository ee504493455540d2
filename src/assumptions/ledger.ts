// The assumptions that are built into the logic of a harness, and the checks that a guess has kept from being made.
import { LOW, type Logic } from "../netlist/logic.js";
import { leaf, type Node } from "../netlist/node.js";
import type { Assumption, Exemption, Statement } from "./assumption.js";

export class Exemptions {
  readonly all: Exemption[] = [];

  /** Gives true, so that a test which exempts something can end in it. */
  grant(statement: Statement, ...rules: string[]): true {
    this.all.push({ ...statement, rules });
    return true;
  }
}

export class Ledger {
  readonly exemptions = new Exemptions();
  private readonly lifts = new Map<string, Node>();
  private readonly assumptions = new Map<Node, Assumption>();
  private readonly standIns = new Set<Node>();

  constructor(
    private readonly logic: Logic,
    /** A monitor sees a design's signals and nothing else, so all of its assumptions stay in force. */
    private readonly canLift = true,
  ) {}

  /**
   * A free bit that lifts an assumption in the cycles in which it is high. A check is first decided with all of them
   * tied low. One that is not in a check's cone cannot matter to it.
   */
  lift(statement: Statement): Node {
    if (!this.canLift) return LOW;
    const key = `${statement.kind} ${statement.text}`;
    let lift = this.lifts.get(key);
    if (!lift) {
      this.lifts.set(key, (lift = leaf("input", 1, key)));
      this.assumptions.set(lift, { ...statement, holds: this.logic.not(lift) });
    }
    return lift;
  }

  /** A condition that counts only while the assumption is in force. */
  under(statement: Statement, condition: Node): Node {
    return condition === LOW ? LOW : this.logic.and(this.logic.not(this.lift(statement)), condition);
  }

  /** `value`, or any other while the assumption is lifted. */
  unlessLifted(statement: Statement, value: Node): { value: Node; standIn: Node } {
    const standIn = leaf("input", value.width, statement.subject);
    this.standIns.add(standIn);
    return { value: this.logic.mux(this.lift(statement), standIn, value), standIn };
  }

  assumptionOf(lift: Node): Assumption | undefined {
    return this.assumptions.get(lift);
  }

  isStandIn(node: Node): boolean {
    return this.standIns.has(node);
  }

  /** Whether a free value has no part in a run that keeps all assumptions. */
  readonly isTied = (node: Node): boolean => this.assumptions.has(node) || this.standIns.has(node);
}
