// Encodes whole cones as gates and latches, on which a claim can be proved for all time.
import type { Node } from "../netlist/node.js";
import { BitBlaster, type State } from "./bit-blaster.js";
import { Aig, FALSE, not, TRUE, type Lit } from "./bits/aig.js";
import { ModelChecker } from "./bits/model-checker.js";
import { isDecoder, type Disturbed } from "./decoders.js";
import type { Answer, Question, Tied } from "./engine.js";
import type { MemoryModel } from "./memory-model.js";

export class SequentialEngine {
  private readonly aig = new Aig();
  private readonly shadows = new Set<Lit>();
  private readonly checker = new ModelChecker(this.aig, this.shadows);
  private readonly unfinished: { latch: Lit; next: () => Lit }[] = [];
  private readonly guesses: Lit[] = [];
  private readonly state: State;
  private readonly step: BitBlaster;

  /** With `disturbed`, a decoder gives any outcome whenever its operands may have changed. That only adds behaviour. */
  constructor(memories: MemoryModel, settled: (register: Node) => Node, isTied: Tied, disturbed?: Disturbed) {
    const { aig } = this;
    const started = aig.latch(0);
    aig.setNext(started, TRUE);
    this.state = {
      mostGates: 0,
      isTied,
      register: (node, index): Lit => {
        const start = this.step.bit(settled(node), index);
        const latch = aig.latch(start === TRUE ? 1 : 0);
        if (node.ref.isShadow && start === FALSE) this.shadows.add(latch);
        this.unfinished.push({ latch, next: () => this.step.bit(node.ref.next, index) });
        return start === TRUE || start === FALSE ? latch : aig.mux(started, latch, start);
      },
      steady: (): Lit => {
        const latch = aig.latch("free");
        aig.setNext(latch, latch);
        return latch;
      },
      standIn: (node): Lit | undefined => {
        if (!disturbed || !isDecoder(node)) return undefined;
        const isHeld = aig.and(started, not(this.step.bit(disturbed(node), 0)));
        const [before, guess] = [aig.latch(0), aig.input()];
        const outcome = aig.mux(isHeld, before, guess);
        aig.setNext(before, outcome);
        this.guesses.push(guess);
        return outcome;
      },
    };
    this.step = new BitBlaster(aig, memories, this.state);
  }

  /** Throws `TooLarge` if the question needs more new gates than this, after which the engine is of no more use. */
  ask({ bad, constraints, budget }: Question, mostGates: number): Answer {
    const { aig, step } = this;
    this.state.mostGates = aig.size + mostGates;
    const query = {
      bad: step.cases(bad),
      constraints: constraints.map((constraint) => step.bit(constraint, 0)),
      budget,
    };
    for (let work = this.unfinished.pop(); work; work = this.unfinished.pop()) aig.setNext(work.latch, work.next());
    const outcome = this.checker.check(query);
    if (outcome.verdict !== "violated") return outcome;
    const { trace } = outcome;
    const bit = (node: Node, index: number, cycle: number): 0 | 1 | undefined => {
      const lit = step.known(node, index);
      return lit === undefined ? undefined : trace.value(lit, cycle);
    };
    const isGuessed = this.guesses.some((guess) => trace.value(guess, 0) !== undefined);
    return { verdict: "violated", choices: { cycles: trace.cycles, bit }, isGuessed };
  }
}
