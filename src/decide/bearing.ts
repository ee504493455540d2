// Which assumptions could matter to a property, by its cone of influence.
import type { Assumption } from "../assumptions/assumption.js";
import type { Harness } from "../harness/harness.js";
import { combinationalCone, inputsOf, sequentialCone } from "../netlist/cone.js";
import type { Node } from "../netlist/node.js";
import { onceEach } from "../util/once.js";

export class Bearing {
  /** The free values that a constraint restrains: those of the cycle in which it must hold. */
  private readonly choicesOf = onceEach((constraint: Node): Node[] =>
    [...combinationalCone([constraint])].filter((node) => isChoice(node) && !this.harness.ledger.isTied(node)),
  );

  constructor(private readonly harness: Harness) {}

  /** Those of `given`, and of the ones that are built into the logic. With `isConstrained`, the protocols count too. */
  on(roots: readonly Node[], given: readonly Assumption[], isConstrained = true): Assumption[] {
    const { harness } = this;
    const cone = sequentialCone(roots);
    const add = (root: Node): void => {
      for (const todo = [root]; todo.length > 0;) {
        const node = todo.pop() as Node;
        if (cone.has(node)) continue;
        cone.add(node);
        for (const input of inputsOf(node)) todo.push(input);
      }
    };
    const constraints = isConstrained ? harness.constraints() : [];
    constraints.filter((constraint) => this.choicesOf(constraint).some((choice) => cone.has(choice))).forEach(add);
    const bearing = new Set<Assumption>();
    for (let size = -1; size < cone.size;) {
      size = cone.size;
      for (const assumption of given.filter((each) => !bearing.has(each) && (each.bearsOn?.(cone) ?? true))) {
        bearing.add(assumption);
        if (assumption.holds) add(assumption.holds);
      }
    }
    const builtIn = [...cone].flatMap((node) => harness.ledger.assumptionOf(node) ?? []);
    return [...builtIn, ...bearing];
  }
}

export function isChoice({ op }: Node): boolean {
  return op === "input" || op === "frozen";
}
