// Decides whether a condition of a linked circuit can ever hold. Every trace is replayed in the simulator.
import { sequentialCone } from "../netlist/cone.js";
import type { Logic } from "../netlist/logic.js";
import type { Gap } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import { Simulation } from "../netlist/simulator.js";
import { Taint } from "../netlist/taint.js";
import { firstGapIn, UNMODELLED } from "../netlist/unknowns.js";
import { TooLarge } from "./bit-blaster.js";
import { DEEP, QUICK } from "./bits/model-checker.js";
import { isRuledOutByCleanShadows } from "./clean-shadows.js";
import type { Disturbed } from "./decoders.js";
import type { Answer, Choices, Question, Tied } from "./engine.js";
import { MemoryModel } from "./memory-model.js";
import { SequentialEngine } from "./sequential-engine.js";
import { settler } from "./settle.js";
import { stimulusOf } from "./stimulus.js";
import { unroll } from "./unrolling-engine.js";

/** A run in which some free bits are high in one cycle and low in all others, and whose last cycle has the fault. */
export interface Hint {
  raised: readonly Node[];
  cycle: number;
  cycles: number;
}

/** What is left of a fault once the first cycles are over. */
export interface Later {
  from: number;
  /** True in some cycle of every run that has the fault in cycle `from` or after it. */
  possible(): Node;
}

export interface Claim {
  /** The fault. It is built only if `possible` does not settle the claim. */
  bad: () => Node;
  /** Cheaper to decide, and true in some cycle of every run that has the fault. */
  possible?: Node;
  hint?: Hint;
  later?: Later;
  assumptions: readonly Node[];
  resetCycles: number;
  /** The part of a check's budget that it gets. */
  share: number;
}

export type Verdict =
  | { kind: "proved" }
  | { kind: "violated"; run: Simulation; last: number }
  | { kind: "bounded"; cycles: number }
  // The only traces rely on something that is not modelled; without `gap`, not even one cycle could be searched.
  | { kind: "withheld"; gap?: Gap };

/** What serves all claims that follow a reset of one length. */
interface Start {
  settled: (register: Node) => Node;
  /** It leaves decoders open, and is asked first. */
  coarse?: SequentialEngine;
  exact?: SequentialEngine;
}

type Grain = "coarse" | "exact";

const EFFORTS = {
  quick: { budget: QUICK, gates: 120_000, nodes: 25_000 },
  deep: { budget: DEEP, gates: 2_000_000, nodes: 400_000 },
};
export type Effort = keyof typeof EFFORTS;

/** A smaller cone is proved whole in less time than it takes to copy it. */
const FEWEST_NODES_WORTH_PARTING = 1500;
const REPLAY_ATTEMPTS = 6;
/** A budget that was used up before this cycle went on preparing a large cone, which unrolling spares. */
const LEAST_USEFUL_BOUND = 4;

export class Prover {
  private readonly memories: MemoryModel;
  private readonly starts = new Map<number, Start>();
  private readonly opaque: Taint;

  constructor(
    private readonly logic: Logic,
    private readonly effort: Effort,
    private readonly disturbed?: Disturbed,
    private readonly isTied: Tied = () => false,
  ) {
    this.memories = new MemoryModel(logic);
    this.opaque = new Taint(logic, UNMODELLED);
  }

  decide(claim: Claim): Verdict {
    const verdict: Verdict =
      (claim.hint && this.replay(choicesOf(claim.hint), claim)) ??
      (this.provesInTwoParts(claim) ? { kind: "proved" } : this.search(claim, "coarse"));
    return verdict.kind === "bounded" && verdict.cycles === 0 ? { kind: "withheld" } : verdict;
  }

  /** The first cycles of a large cone by unrolling, and all the others from what little still moves then. */
  private provesInTwoParts(claim: Claim): boolean {
    const { possible, later } = claim;
    if (!possible || !later || isRuledOutByCleanShadows(possible, this.startOf(claim).settled, this.isTied))
      return false;
    const { nodes } = EFFORTS[this.effort];
    const { size } = sequentialCone([possible], nodes);
    if (size < FEWEST_NODES_WORTH_PARTING || size > nodes) return false;
    const rest = { ...claim, assumptions: [], share: claim.share / 4 };
    if (this.ask(later.possible(), rest, [], "coarse").verdict !== "proved") return false;
    const first = this.unroll(this.question(possible, claim, []), claim, later.from);
    return first.verdict === "bounded" && first.cycles >= later.from;
  }

  private search(claim: Claim, grain: Grain): Verdict {
    const { logic } = this;
    const falseTrace = { cycles: 0, isGuessed: false };
    const attempt = (condition: Node, extra: Node[] = [], at = grain): Verdict | undefined => {
      const answer = this.ask(condition, claim, extra, at);
      if (answer.verdict !== "violated")
        return answer.verdict === "proved" ? { kind: "proved" } : { kind: "bounded", cycles: answer.cycles };
      falseTrace.cycles = answer.choices.cycles;
      falseTrace.isGuessed = answer.isGuessed === true;
      return answer.isGuessed ? undefined : this.replay(answer.choices, claim);
    };
    const verdict = (claim.possible && attempt(claim.possible)) ?? attempt(claim.bad());
    if (verdict) return verdict;
    if (falseTrace.isGuessed) return this.search(claim, "exact");

    // The trace rested on a value that the encoding left open. Look for one that does not.
    const bad = claim.bad();
    const doubts = [...claim.assumptions.map((assumption) => this.opaque.of(assumption)), ...this.memories.guesses];
    const depth = falseTrace.cycles;
    const surely = attempt(
      logic.and(logic.not(this.opaque.of(bad)), bad),
      doubts.map((doubt) => logic.not(doubt)),
      "exact",
    );
    if (surely?.kind === "violated") return surely;
    const gap = firstGapIn(sequentialCone([bad, ...claim.assumptions]));
    if (gap) return { kind: "withheld", gap };
    // The claim still holds for the cycles before the encoding's first artefact.
    const answer = this.unroll(this.question(bad, claim, []), claim, depth - 1);
    return {
      kind: "bounded",
      cycles:
        answer.verdict === "bounded" ? answer.cycles : answer.verdict === "violated" ? answer.choices.cycles - 1 : 0,
    };
  }

  private ask(bad: Node, claim: Claim, extra: readonly Node[], grain: Grain): Answer {
    const start = this.startOf(claim);
    if (isRuledOutByCleanShadows(bad, start.settled, this.isTied)) return { verdict: "proved" };
    const { gates, nodes } = EFFORTS[this.effort];
    const question = this.question(bad, claim, extra);
    let safeCycles = 0;
    try {
      if (sequentialCone([bad], nodes).size <= nodes) {
        const disturbed = grain === "coarse" ? this.disturbed : undefined;
        const answer = (start[grain] ??= new SequentialEngine(
          this.memories,
          start.settled,
          this.isTied,
          disturbed,
        )).ask(question, gates);
        if (answer.verdict !== "bounded" || answer.cycles >= LEAST_USEFUL_BOUND) return answer;
        safeCycles = answer.cycles;
      }
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      start[grain] = undefined;
    }
    const answer = this.unroll(question, claim, question.budget.depth);
    return answer.verdict === "bounded" ? { ...answer, cycles: Math.max(answer.cycles, safeCycles) } : answer;
  }

  private unroll(question: Question, claim: Claim, depth: number): Answer {
    const gates = EFFORTS[this.effort].gates * Math.sqrt(claim.share);
    return unroll(
      { ...question, budget: { ...question.budget, depth } },
      this.memories,
      this.startOf(claim).settled,
      this.isTied,
      gates,
    );
  }

  private question(bad: Node, { assumptions, share }: Claim, extra: readonly Node[]): Question {
    const { work, depth } = EFFORTS[this.effort].budget;
    return { bad, constraints: [...assumptions, ...extra], budget: { work: work * share, depth } };
  }

  private startOf({ resetCycles }: Claim): Start {
    let start = this.starts.get(resetCycles);
    if (!start) this.starts.set(resetCycles, (start = { settled: settler(this.logic, this.memories, resetCycles) }));
    return start;
  }

  private replay(choices: Choices, claim: Claim): Verdict | undefined {
    const bad = claim.bad();
    const last = choices.cycles - 1;
    const cycles = Array.from({ length: choices.cycles }, (_, cycle) => cycle);
    for (let attempt = 0; attempt < REPLAY_ATTEMPTS; attempt++) {
      const stimulus = stimulusOf(choices, attempt);
      const run = new Simulation(claim.resetCycles, (node, cycle) => (this.isTied(node) ? 0n : stimulus(node, cycle)));
      const surelyHolds = (condition: Node, cycle: number): boolean =>
        run.holds(condition, cycle) && !run.holds(this.opaque.of(condition), cycle);
      if (
        surelyHolds(bad, last) &&
        cycles.every((cycle) => claim.assumptions.every((assumption) => surelyHolds(assumption, cycle)))
      )
        return { kind: "violated", run, last };
    }
    return undefined;
  }
}

function choicesOf({ raised, cycle, cycles }: Hint): Choices {
  return { cycles, bit: (node, _, at) => (raised.includes(node) ? (at === cycle ? 1 : 0) : undefined) };
}
