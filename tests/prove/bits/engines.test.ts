import { describe, expect, test } from "vitest";
import { Aig, FALSE, not } from "../../../src/prove/bits/aig.js";
import { Bmc } from "../../../src/prove/bits/engines/bmc.js";
import { ConeClasses } from "../../../src/prove/bits/cone-classes.js";
import { ConeWalker } from "../../../src/prove/bits/cone.js";
import { Ic3 } from "../../../src/prove/bits/engines/ic3.js";
import { Induction } from "../../../src/prove/bits/engines/induction.js";
import { StateSearch } from "../../../src/prove/bits/engines/state-search.js";
import { RandomSearch } from "../../../src/prove/bits/engines/random-search.js";
import { SCHEDULE } from "../../../src/prove/bits/portfolio.js";
import { sweep } from "../../../src/prove/bits/sweep.js";
import { tidyCounterexample } from "../../../src/prove/bits/tidy-counterexample.js";
import { all, counter, delayed, fifo, frozen, randomDesign, times } from "./circuits.js";
import { evaluate, explore, traceOf, violates } from "./reference.js";

const freshMeter = () => ({ spent: 0 });
const until = (limit, depth = Infinity, safeCycles = 0) => ({ limit, depth, safeCycles });
const coneOf = (aig, bad, constraints = []) => new ConeWalker(aig, freshMeter()).extract(bad, constraints).circuit;

const cases = times(300, (seed) => {
  const { aig, query } = randomDesign(1000 + seed);
  const { bad, constraints } = query();
  const system = coneOf(aig, bad.slice(0, 1), constraints);
  return { system, ...explore(system, system), label: `seed ${1000 + seed}` };
});
const unsafe = cases.filter(({ shortest }) => shortest < Infinity);

describe("against explicit-state search", () => {
  test("the cases include safe ones and deep ones", () => {
    expect(cases.length - unsafe.length).toBeGreaterThan(50);
    expect(unsafe.filter(({ shortest }) => shortest > 4).length).toBeGreaterThan(5);
  });

  // Beside each engine, the verdicts that it is there to give.
  const VERDICTS = new Map<unknown, string[]>([
    [Ic3, ["proved", "violated"]],
    [Induction, ["proved"]],
    [StateSearch, ["proved", "violated"]],
    [RandomSearch, ["violated"]],
    [Bmc, ["violated"]],
  ]);

  test.each(SCHEDULE.map(({ engine }) => [engine.name, engine]))("%s keeps the promises of an engine", (_, Kind) => {
    const verdicts = new Set();
    for (const { system, shortest, label } of cases) {
      if (Kind.suits?.(system) === false) continue;
      const meter = freshMeter();
      const engine = new Kind(system, meter, []);
      let decided;
      for (let turn = 0; turn < 12 && !decided; turn++) {
        decided = engine.run(until(meter.spent + 50 * turn, 12, Math.min(turn, shortest - 1)));
        if (decided?.verdict !== "proved") expect(engine.safeCycles, label).toBeLessThan(shortest);
      }
      if (!decided) continue;
      verdicts.add(decided.verdict);
      expect(decided.verdict, label).toBe(shortest === Infinity ? "proved" : "violated");
      if (decided.verdict === "proved") continue;
      expect(violates(system, system, traceOf(decided.counterexample)), label).toBe(true);
      if (Kind.findsShortest) expect(decided.counterexample, label).toHaveLength(shortest);
    }
    expect([...verdicts].sort()).toEqual(VERDICTS.get(Kind));
  });

  test("BMC finds a shortest violation, or none", () => {
    for (const { system, shortest, label } of cases) {
      const bmc = new Bmc(system, freshMeter());
      const counterexample = (bmc.run(until(Infinity, 2)) ?? bmc.run(until(Infinity, 12)))?.counterexample;
      expect(bmc.safeCycles, label).toBe(Math.min(shortest - 1, 12));
      expect(counterexample?.length, label).toBe(shortest <= 12 ? shortest : undefined);
      if (counterexample) expect(violates(system, system, traceOf(counterexample)), label).toBe(true);
    }
  });

  test.each([Infinity, 150])("IC3 in turns of %d gives a counterexample, or an invariant that holds", (turn) => {
    for (const { system, shortest, states, label } of cases) {
      const meter = freshMeter();
      const ic3 = new Ic3(system, meter, []);
      let result;
      for (let turns = 0; !result; turns++) result = ic3.run(until(meter.spent + turn + turns));
      expect(result.verdict, label).toBe(states ? "proved" : "violated");
      expect(ic3.safeCycles, label).toBeLessThan(shortest);
      if (states) expect(isSafeInvariant(system, result.invariant, states), label).toBe(true);
      else expect(violates(system, system, traceOf(result.counterexample)), label).toBe(true);
    }
  });

  test("induction proves many safe cases, and no unsafe one however long its base", () => {
    const proved = cases.filter(({ system, shortest }) =>
      new Induction(system, freshMeter(), []).run(until(Infinity, Infinity, shortest - 1)),
    );
    expect(proved.filter(({ shortest }) => shortest < Infinity).map(({ label }) => label)).toEqual([]);
    expect(proved.length).toBeGreaterThan(50);
  });

  test("state search, in short turns, finds a shortest violation or a proof", () => {
    for (const { system, shortest, label } of cases) {
      const meter = freshMeter();
      const search = new StateSearch(system, meter);
      let result;
      while (!(result = search.run(until(meter.spent)))) expect(search.safeCycles, label).toBeLessThan(shortest);
      expect(result.counterexample?.length ?? Infinity, label).toBe(shortest);
      if (result.counterexample) expect(violates(system, system, traceOf(result.counterexample)), label).toBe(true);
    }
  });

  test("random search finds only real violations and nearly all of them, and tidying keeps them real", () => {
    let found = 0;
    for (const { system, label } of cases) {
      const counterexample = new RandomSearch(system, freshMeter()).run(until(4000))?.counterexample;
      if (!counterexample) continue;
      found++;
      const tidy = tidyCounterexample(system, counterexample, freshMeter(), 1e6);
      expect(
        [counterexample, tidy].map((each) => violates(system, system, traceOf(each))),
        label,
      ).toEqual([true, true]);
      expect(tidy.length, label).toBeLessThanOrEqual(counterexample.length);
    }
    expect(found).toBeGreaterThan(0.95 * unsafe.length);
  });

  test.each([Infinity, 20])("sweeping up to a limit of %d keeps the shortest violation", (limit) => {
    for (const { system, shortest, label } of cases) {
      const swept = sweep(system, freshMeter(), limit).system;
      expect(explore(swept, swept).shortest, label).toBe(shortest);
    }
  });
});

/** Whether the clauses hold in the reachable states, are inductive, and exclude every violation. */
function isSafeInvariant(system, clauses, reachable) {
  const holds = (valueOf) => clauses.every((clause) => clause.some(valueOf));
  const sources = [...system.latches, ...system.inputs];
  for (let bits = 0; bits < 1 << sources.length; bits++) {
    const valueOf = evaluate(system, (variable) => (bits >> sources.indexOf(variable)) & 1);
    if (!holds(valueOf) || !system.constraints.every(valueOf)) continue;
    if (valueOf(system.bad[0]) || !holds((lit) => valueOf(system.right[lit >> 1] ^ (lit & 1)))) return false;
  }
  return reachable.every(holds);
}

test("state search copes with more inputs than lanes and more latches than a word", () => {
  const aig = new Aig();
  const inputs = times(8, () => aig.input());
  const pattern = all(
    aig,
    inputs.map((input, i) => input ^ (i & 1)),
  );
  const once = aig.latch(1);
  aig.setNext(once, FALSE);
  const late = times(40, () => 0).reduce((lit) => delayed(aig, lit), aig.and(pattern, once));
  const system = coneOf(aig, [late]);
  const { counterexample } = new StateSearch(system, freshMeter()).run(until(Infinity));
  expect(counterexample).toHaveLength(41);
  expect(violates(system, system, traceOf(counterexample))).toBe(true);
});

test("random search fills a FIFO while it holds a wide payload steady", () => {
  const aig = new Aig();
  const { full, constraints } = fifo(aig, 6);
  const stalled = delayed(aig, aig.input());
  const held = times(32, () => aig.input()).map((data) => not(aig.and(stalled, aig.xor(data, delayed(aig, data)))));
  const system = coneOf(aig, [aig.and(full, stalled)], [...constraints, ...held]);
  const { counterexample } = new RandomSearch(system, freshMeter()).run(until(200_000));
  expect(violates(system, system, traceOf(counterexample))).toBe(true);
});

test("sweeping drops stuck and mirrored latches, but not free ones that look alike", () => {
  const aig = new Aig();
  const input = aig.input();
  const stuck = aig.latch(0);
  aig.setNext(stuck, aig.and(stuck, input));
  const mirrored = [delayed(aig, input), not(delayed(aig, not(input), 1))];
  const free = times(2, () => delayed(aig, input, "free"));
  const { system } = sweep(coneOf(aig, [all(aig, [not(stuck), ...mirrored, ...free])]), freshMeter(), Infinity);
  expect(system.latches).toHaveLength(3);
});

test("cones fall into one class whatever the order their nodes were created in", () => {
  const aig = new Aig();
  const [forwards, backwards, different] = [0, 1, 2].map((variant) => {
    const makers = [() => aig.input(), () => frozen(aig), () => counter(aig, 2, aig.input())[1], () => aig.latch(0)];
    const [a, b, c, d] =
      variant === 0
        ? makers.map((make) => make())
        : makers
            .toReversed()
            .map((make) => make())
            .reverse();
    aig.setNext(d, variant === 2 ? not(a) : a);
    return aig.and(aig.and(a, b), aig.and(c, d));
  });
  const walker = new ConeWalker(aig, freshMeter());
  const classes = new ConeClasses();
  walker.learnShapes(walker.extract([forwards, backwards, different], []));
  const classOf = (bad) => {
    const { circuit } = walker.extract([bad], []);
    return classes.classOf(circuit, circuit.bad, []);
  };
  expect(classOf(backwards)).toBe(classOf(forwards));
  expect(classOf(different)).not.toBe(classOf(forwards));
});
