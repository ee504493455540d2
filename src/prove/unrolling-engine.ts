// For a cone as large as a processor: encodes cycle after cycle from reset. Most of such a design is still constant
// then, and what a constant switches off is never looked at. It finds faults, and proves nothing.
import type { Node } from "../netlist/node.js";
import { BitBlaster, TooLarge } from "./bit-blaster.js";
import { Aig, TRUE } from "./bits/aig.js";
import { ModelChecker } from "./bits/model-checker.js";
import type { Answer, Question, Tied } from "./engine.js";
import type { MemoryModel } from "./memory-model.js";

export function unroll(
  { bad, constraints, budget }: Question,
  memories: MemoryModel,
  settled: (register: Node) => Node,
  isTied: Tied,
  mostGates: number,
): Answer {
  const aig = new Aig();
  const checker = new ModelChecker(aig);
  const steps: BitBlaster[] = [];
  let kept = TRUE;
  let work = budget.work;
  for (let cycle = 0; cycle < budget.depth; cycle++) {
    const step: BitBlaster = new BitBlaster(aig, memories, {
      mostGates,
      isTied,
      register: (node, index) =>
        cycle === 0 ? step.bit(settled(node), index) : steps[cycle - 1].bit(node.ref.next, index),
      steady: (node, index) => (cycle === 0 ? aig.input() : steps[0].bit(node, index)),
    });
    steps.push(step);
    try {
      kept = constraints.reduce((all, constraint) => aig.and(all, step.bit(constraint, 0)), kept);
      const outcome = checker.check({
        bad: [aig.and(kept, step.bit(bad, 0))],
        constraints: [],
        budget: { work, depth: 1 },
      });
      work -= checker.workSpent;
      if (outcome.verdict === "violated") {
        const bit = (node: Node, index: number, at: number): 0 | 1 | undefined => {
          const lit = steps[at].known(node, index);
          return lit === undefined ? undefined : outcome.trace.value(lit, 0);
        };
        return { verdict: "violated", choices: { cycles: cycle + 1, bit } };
      }
      if (outcome.verdict === "bounded" && outcome.cycles === 0) return { verdict: "bounded", cycles: cycle };
      if (work <= 0) return { verdict: "bounded", cycles: cycle + 1 };
    } catch (error) {
      if (error instanceof TooLarge) return { verdict: "bounded", cycles: cycle };
      throw error;
    }
  }
  return { verdict: "bounded", cycles: budget.depth };
}
