import { describe, expect, test } from "vitest";
import { Aig, FALSE, LATCH_ONE, LATCH_ZERO, TRUE, not } from "../../../src/prove/bits/aig.js";
import { Bmc } from "../../../src/prove/bits/engines/bmc.js";
import { ConeWalker } from "../../../src/prove/bits/cone.js";
import { ModelChecker, QUICK } from "../../../src/prove/bits/model-checker.js";
import {
  all,
  bitsOf,
  counter,
  delayed,
  equal,
  fifo,
  frozen,
  incremented,
  randomDesign,
  seeded,
  skidBuffer,
  times,
} from "./circuits.js";
import { explore, violates } from "./reference.js";

const SMALL = { work: 200_000, depth: 12 };

function check(aig, bad, constraints = [], budget = QUICK) {
  const outcome = new ModelChecker(aig).check({ bad, constraints, budget });
  if (outcome.verdict === "violated") expect(violates(aig, { bad, constraints }, outcome.trace)).toBe(true);
  return outcome;
}

describe("against exhaustive search", () => {
  function compare(aig, checker, query, label) {
    const { shortest } = explore(aig, query);
    const outcome = checker.check({ ...query, budget: QUICK });
    expect(outcome.verdict, label).toBe(shortest === Infinity ? "proved" : "violated");
    if (outcome.verdict === "violated") {
      expect(violates(aig, query, outcome.trace), label).toBe(true);
      expect(outcome.trace.cycles, label).toBe(shortest);
    }
    return outcome.verdict;
  }

  test("agrees on a series of queries to one checker, with shortest traces", () => {
    const counts = { proved: 0, violated: 0 };
    for (let seed = 0; seed < 150; seed++) {
      const { aig, query } = randomDesign(seed);
      const checker = new ModelChecker(aig);
      for (let i = 0; i < 4; i++) counts[compare(aig, checker, query(), `seed ${seed}`)]++;
    }
    expect(Math.min(counts.proved, counts.violated)).toBeGreaterThan(100);
  });

  test("agrees when every latch is hinted to be constant", () => {
    for (let seed = 200; seed < 300; seed++) {
      const { aig, query } = randomDesign(seed);
      const latches = times(aig.size, (at) => at).filter((at) => [LATCH_ZERO, LATCH_ONE].includes(aig.left[at]));
      const checker = new ModelChecker(aig, new Set(latches.map((at) => 2 * at)));
      for (let i = 0; i < 3; i++) compare(aig, checker, query(), `seed ${seed}`);
    }
  });

  test("agrees on isomorphic slices of which only some are constrained", () => {
    for (let seed = 0; seed < 150; seed++) {
      const random = seeded(seed);
      const aig = new Aig();
      const control = delayed(aig, aig.input());
      const slices = times(3, () => {
        const [data, state] = [aig.input(), aig.latch(0)];
        const same = seeded(seed);
        const pick = () => [data, state, control][same(3)] ^ same(2);
        aig.setNext(state, aig.mux(pick(), pick(), pick()));
        return { bad: aig.and(state, pick()), constraint: aig.or(pick(), pick()), data };
      });
      const checker = new ModelChecker(aig);
      for (let i = 0; i < 3; i++) {
        const constraints = slices.filter(() => random(4) > 0).map((slice) => slice.constraint);
        if (random(2) === 0) constraints.push(aig.xor(slices[0].data, slices[1].data ^ random(2)));
        compare(aig, checker, { bad: slices.map((slice) => slice.bad), constraints }, `seed ${seed}`);
      }
    }
  });

  test("agrees on a wide payload with BMC of the whole cone, when a few bits differ from the rest", () => {
    const verdicts = times(100, (seed) => {
      const random = seeded(seed);
      const aig = new Aig();
      const controls = times(2, () => delayed(aig, aig.input(), random(2)));
      const constraints = [];
      const bad = times(16, () => {
        const data = aig.input();
        const control = controls[Number(random(40) === 0)];
        if (random(40) > 0) constraints.push(aig.or(control, not(data)));
        const late = [data, controls[0]].map((lit) => delayed(aig, delayed(aig, lit, Number(random(150) === 0))));
        return aig.and(late[0], not(late[1]));
      });
      if (random(3) === 0) constraints.push(not(aig.xor(...controls)));
      // Nothing here remembers more than three cycles.
      const any = not(all(aig, bad.map(not)));
      const { circuit } = new ConeWalker(aig, { spent: 0 }).extract([any], constraints);
      const found = new Bmc(circuit, { spent: 0 }).run({ limit: Infinity, depth: 6, safeCycles: 0 });
      const outcome = check(aig, bad, constraints);
      expect(outcome.verdict, `seed ${seed}`).toBe(found ? "violated" : "proved");
      return outcome.verdict;
    });
    expect(new Set(verdicts).size).toBe(2);
  });

  test("claims nothing false on a starved budget", () => {
    let bounded = 0;
    for (let seed = 0; seed < 300; seed++) {
      const { aig, query } = randomDesign(seed);
      const { bad, constraints } = query();
      const { shortest } = explore(aig, { bad, constraints });
      const outcome = check(aig, bad, constraints, { work: 6 * seed, depth: 3 });
      if (outcome.verdict === "bounded") expect(outcome.cycles).toBeLessThan(shortest);
      else expect(outcome.verdict).toBe(shortest === Infinity ? "proved" : "violated");
      if (outcome.verdict === "bounded") bounded++;
    }
    expect(bounded).toBeGreaterThan(10);
  });
});

describe("constraints", () => {
  test("constants need no circuit", () => {
    const aig = new Aig();
    expect(check(aig, []).verdict).toBe("proved");
    expect(check(aig, [FALSE]).verdict).toBe("proved");
    expect(check(aig, [TRUE], [FALSE]).verdict).toBe("proved");
    expect(check(aig, [TRUE], [TRUE]).trace.cycles).toBe(1);
  });

  test("hold in the cycle of the violation, and need not hold after it", () => {
    const aig = new Aig();
    const count = counter(aig, 3, TRUE);
    const at = (value) => equal(aig, count, bitsOf(value, 3));
    expect(check(aig, [at(4)], [not(at(4))]).verdict).toBe("proved");
    expect(check(aig, [at(4)], [not(at(5))]).trace.cycles).toBe(5);
  });

  test("that share nothing with the bad literal are kept by the trace", () => {
    const aig = new Aig();
    const bad = delayed(aig, delayed(aig, aig.input()));
    const unrelated = times(6, () => aig.input());
    const { trace } = check(
      aig,
      [bad],
      unrelated.map((input) => aig.xor(input, delayed(aig, input))),
    );
    expect(times(3, (cycle) => trace.value(unrelated[5], cycle))).toEqual([1, 0, 1]);
  });

  test("that share nothing with the bad literal can still end every run first", () => {
    const aig = new Aig();
    const input = aig.input();
    const bad = all(aig, counter(aig, 3, aig.input()));
    expect(check(aig, [bad], [input, not(all(aig, counter(aig, 2, input)))]).verdict).toBe("proved");
  });

  test("of an earlier proof do not leak through its invariant", () => {
    const aig = new Aig();
    const input = aig.input();
    const late = delayed(aig, delayed(aig, input));
    const checker = new ModelChecker(aig);
    expect(checker.check({ bad: [late], constraints: [not(input)], budget: QUICK }).verdict).toBe("proved");
    expect(checker.check({ bad: [late], constraints: [], budget: QUICK }).verdict).toBe("violated");
  });

  test("of one class do not prove the representative of another", () => {
    const aig = new Aig();
    const [a, b, other] = times(3, () => aig.input());
    const bad = [delayed(aig, a), delayed(aig, b), all(aig, [a, other, delayed(aig, other)])];
    const { trace } = check(aig, bad, [aig.or(not(a), other), aig.or(not(a), not(other))]);
    expect(trace.value(b, 0)).toBe(1);
  });
});

describe("traces", () => {
  test("are calm, and silent outside the cone", () => {
    const aig = new Aig();
    const [go, outside, start] = [aig.input(), aig.input(), frozen(aig)];
    const parity = times(8, () => aig.input());
    const even = not(parity.reduce((a, b) => aig.xor(a, b)));
    const { trace } = check(aig, [all(aig, [delayed(aig, delayed(aig, go)), even, start])]);
    expect(times(3, (cycle) => trace.value(go, cycle))).toEqual([1, 0, 0]);
    expect(parity.flatMap((input) => times(3, (cycle) => trace.value(input, cycle)))).not.toContain(1);
    expect([trace.value(start, 0), trace.value(not(start), 0)]).toEqual([1, 0]);
    expect([trace.value(outside, 0), trace.value(go, 3)]).toEqual([undefined, undefined]);
  });

  test("reach a full FIFO far beyond the unrolling depth, the same way every time", () => {
    const [first, second] = times(2, () => {
      const aig = new Aig();
      const { full, valid, constraints } = fifo(aig, 8);
      const { trace } = check(aig, [full], constraints, { work: 2_000_000, depth: 8 });
      return times(trace.cycles, (cycle) => trace.value(valid, cycle));
    });
    expect(first).toHaveLength(257);
    expect(second).toEqual(first);
  });
});

describe("scale", () => {
  test("a wide payload is proved through one bit, and one faulty bit is not missed", () => {
    const [good, faulty] = [new Aig(), new Aig()];
    const checker = new ModelChecker(good);
    expect(checker.check({ ...skidBuffer(good, 512), budget: QUICK }).verdict).toBe("proved");
    expect(checker.workSpent).toBeLessThan(200_000);
    const { bad, constraints } = skidBuffer(faulty, 512, 300);
    expect(check(faulty, bad, constraints).trace.cycles).toBe(4);
  });

  test("logic that all bits share is walked once, and one unconstrained bit is not taken for a twin", () => {
    const aig = new Aig();
    const stalled = delayed(
      aig,
      times(1000, () => aig.input()).reduce((a, b) => aig.xor(a, b)),
    );
    const changed = (lit) => aig.and(stalled, aig.xor(lit, delayed(aig, lit)));
    const data = times(256, () => aig.input());
    const bad = data.map((bit) => changed(aig.xor(bit, frozen(aig))));
    const constraints = data.map((bit) => not(changed(bit)));
    const checker = new ModelChecker(aig);
    expect(checker.check({ bad, constraints, budget: QUICK }).verdict).toBe("proved");
    expect(checker.workSpent).toBeLessThan(256 * 4000);
    expect(check(aig, bad, constraints.toSpliced(77, 1)).trace.cycles).toBe(2);
  });

  test("a counter never passes its frozen limit", () => {
    const aig = new Aig();
    const [limit, count] = [times(16, () => frozen(aig)), times(16, () => aig.latch(0))];
    const running = not(equal(aig, count, limit));
    incremented(aig, count, aig.input()).forEach((next, i) => aig.setNext(count[i], aig.and(running, next)));
    const passed = count.reduce((lower, bit, i) => aig.mux(aig.xor(bit, limit[i]), bit, lower), FALSE);
    expect(check(aig, [passed]).verdict).toBe("proved");
  });

  test("a FIFO is empty exactly when a monitor has counted as many words out as in", () => {
    const aig = new Aig();
    const { valid, ready, empty, full, constraints } = fifo(aig, 5);
    const [pushed, popped] = [aig.and(valid, not(full)), aig.and(ready, not(empty))];
    const level = times(6, () => aig.latch(0));
    const raised = incremented(aig, level, pushed);
    incremented(aig, raised.map(not), popped).forEach((next, i) => aig.setNext(level[i], not(next)));
    expect(check(aig, [aig.xor(empty, all(aig, level.map(not)))], constraints).verdict).toBe("proved");
  });

  test("a miter of two wide counters is proved by sweeping", () => {
    const aig = new Aig();
    const up = aig.input();
    const differ = not(equal(aig, counter(aig, 64, up), counter(aig, 64, up)));
    expect(check(aig, [differ], [], SMALL).verdict).toBe("proved");
  });

  test("a hopeless check is bounded, and is repeated only with a larger budget", () => {
    const aig = new Aig();
    const checker = new ModelChecker(aig);
    const ask = (budget) => {
      const outcome = checker.check({ bad: [all(aig, counter(aig, 30, aig.input()))], constraints: [], budget });
      return { ...outcome, work: checker.workSpent };
    };
    const [first, again, deeper] = [ask(SMALL), ask(SMALL), ask({ work: 1_000_000, depth: 100 })];
    expect(first.verdict).toBe("bounded");
    expect(first.cycles).toBeGreaterThanOrEqual(SMALL.depth);
    expect(first.work).toBeLessThan(1.1 * SMALL.work);
    expect(again.cycles).toBe(first.cycles);
    expect(again.work).toBeLessThan(first.work / 50);
    expect(deeper.cycles).toBeGreaterThan(first.cycles);
  });

  test("a very deep cone does not overflow the stack", () => {
    const aig = new Aig();
    const inputs = times(3, () => aig.input());
    let chain = inputs[0];
    for (let i = 1; i < 30_000; i++) chain = aig.and(not(chain), inputs[i % 3]);
    expect(check(aig, [delayed(aig, chain)]).trace.cycles).toBe(2);
  });
});

test("a latch without a next state is refused, and the checker stays usable", () => {
  const aig = new Aig();
  const latch = aig.latch(0);
  const checker = new ModelChecker(aig);
  const query = { bad: [latch], constraints: [], budget: QUICK };
  expect(() => checker.check(query)).toThrow("has no next state");
  aig.setNext(latch, latch);
  expect(checker.check(query).verdict).toBe("proved");
});

describe("latches that are hinted to be constant", () => {
  /** A ring of shadows, which `leak` taints and which pass it on as some busy counters say. */
  function shadowRing(aig, length, leak) {
    const shadows = times(length, () => aig.latch(0));
    shadows.forEach((shadow, i) => {
      const moves = all(aig, counter(aig, 2, aig.input()));
      const arriving = i === 0 ? aig.or(leak, shadows.at(-1)) : shadows[i - 1];
      aig.setNext(shadow, aig.mux(moves, arriving, shadow));
    });
    return shadows;
  }

  test("are proved together, on a budget that is too small to take them one by one", () => {
    const aig = new Aig();
    const [valid, isWrite] = [aig.input(), aig.input()];
    const [writes, reads] = [isWrite, not(isWrite)].map((kind) => delayed(aig, aig.and(valid, kind)));
    const shadows = shadowRing(aig, 200, aig.and(writes, reads));
    const query = { bad: [shadows.at(-1)], constraints: [], budget: SMALL };
    expect(new ModelChecker(aig).check(query).verdict).toBe("bounded");
    expect(new ModelChecker(aig, new Set(shadows)).check(query).verdict).toBe("proved");
  });

  test("hide no violation that comes after the cycles that are watched, and invent none", () => {
    const aig = new Aig();
    const late = all(aig, counter(aig, 5, TRUE));
    const shadows = shadowRing(aig, 2, late);
    const checker = new ModelChecker(aig, new Set(shadows));
    const query = { bad: [shadows[1]], constraints: [], budget: QUICK };
    const { trace } = checker.check(query);
    expect(trace.cycles).toBe(34);
    expect(violates(aig, query, trace)).toBe(true);
    const hasBeenTainted = aig.latch(0);
    aig.setNext(hasBeenTainted, aig.or(hasBeenTainted, shadows[0]));
    expect(checker.check({ ...query, bad: [aig.and(shadows[1], not(hasBeenTainted))] }).verdict).toBe("proved");
  });
});
