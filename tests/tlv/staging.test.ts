// Random pipelines against a model that knows transactions and stages, and nothing of flops.
import fc from "fast-check";
import { expect, test } from "vitest";
import { TlvFile } from "../../src/tlv/front-end.js";
import { Design } from "../../src/verilog/elaborate/design.js";
import { Library } from "../../src/verilog/library.js";
import { Simulation } from "../../src/netlist/simulator.js";
import { Random } from "../differential/random.js";
import { memoryTree } from "../support/analyse.js";
import { linkOutputs } from "../verilog/elaborate/support.js";
import { tlvModule } from "./designs.js";

const PIPES = ["|one", "|two"];
const SIGNALS = 7;
const CYCLES = 24;
/** The stage in which each pipeline takes its conditions `$when0` and `$when1` from the input `c`. */
const FIRST_STAGE = -3;

interface Reference {
  signal: Pipesignal;
  alignment: number;
}

interface Pipesignal {
  name: string;
  pipe: string;
  stage: number;
  /** How far ahead its left side is aligned: 1 for `<<1$name =` and for a state signal. */
  ahead: number;
  isState: boolean;
  whens: number[];
  operands: Reference[];
  retains: boolean;
}

const assignedStage = ({ stage, ahead }: Pipesignal) => stage - ahead;

function randomSignals(random: Random) {
  const signals = Array.from({ length: SIGNALS }, (_, at): Pipesignal => {
    const isState = random.oneIn(4);
    const whens = random.pick([[], [], [0], [1], [0, 1]]);
    return {
      name: isState ? `$State${at}` : `$sig${at}`,
      pipe: random.pick(PIPES),
      stage: random.below(5) - 1,
      ahead: isState ? 1 : whens.length > 0 ? 0 : random.pick([0, 0, 1, -1]),
      isState,
      whens,
      operands: [],
      retains: !isState && random.oneIn(4),
    };
  });
  for (const [at, reader] of signals.entries()) {
    reader.operands = [0, 1].map(() => {
      const source = random.below(SIGNALS);
      // A later signal is read at least a cycle late, so that there is no loop.
      const age = random.below(3) + Number(source >= at);
      return { signal: signals[source], alignment: assignedStage(signals[source]) + age - reader.stage };
    });
  }
  return signals;
}

const aligned = (by: number) => (by > 0 ? `>>${by}` : by < 0 ? `<<${-by}` : "");

function textOf(signals: Pipesignal[]) {
  const conditions = PIPES.flatMap((pipe, at) => [
    [pipe, `@${FIRST_STAGE}`, `$when0 = *c[${2 * at}];`],
    [pipe, `@${FIRST_STAGE}`, `$when1 = *c[${2 * at + 1}];`],
  ]);
  const statements = signals.flatMap((signal, at) => {
    const { name, pipe, stage, ahead, isState, whens, operands, retains } = signal;
    const [first, second] = operands.map(({ signal: source, alignment }) =>
      source.pipe === pipe
        ? aligned(alignment) + source.name
        : `/top${source.pipe}${aligned(alignment) || "<>0"}${source.name}`,
    );
    const left = isState ? `${name}[7:0] <=` : `${aligned(-ahead)}${name}[7:0] =`;
    const scopes = [...whens.map((when) => `?$when${when}`), `@${stage}`];
    return [
      [
        pipe,
        ...(at % 2 ? scopes : scopes.toReversed()),
        `${left} (${first} ^ *x) + ${second}${retains ? " + $RETAIN" : ""};`,
      ],
      [pipe, `@${assignedStage(signal) + 2}`, `*y${at} = ${name};`],
    ];
  });
  const lines = [...statements, ...conditions].flatMap((path) =>
    path.map((line, depth) => "   ".repeat(depth + 1) + line),
  );
  const outputs = signals.map((_, at) => `output [7:0] y${at}`);
  return tlvModule("top", `input [3:0] c, input [7:0] x, ${outputs.join(", ")}`, `\n${lines.join("\n")}`);
}

/** What a signal is in the transaction whose statement ran `age` cycles before `cycle`. Before cycle 0 all is zero. */
function modelOf(inputs: Record<string, number[]>) {
  const known = new Map<string, number>();
  const isValid = ({ pipe, stage, whens }: Pipesignal, cycle: number) =>
    whens.every((when) => ((inputs.c[cycle - (stage - FIRST_STAGE)] ?? 0) >> (2 * PIPES.indexOf(pipe) + when)) & 1);
  const computed = (signal: Pipesignal, cycle: number): number => {
    const key = `${signal.name} ${cycle}`;
    if (!known.has(key)) {
      const [first, second] = signal.operands.map(({ signal: source, alignment }) =>
        seen(source, signal.stage + alignment - assignedStage(source), cycle),
      );
      known.set(key, ((first ^ inputs.x[cycle]) + second + (signal.retains ? seen(signal, 1, cycle) : 0)) & 0xff);
    }
    return known.get(key) as number;
  };
  const seen = (signal: Pipesignal, age: number, cycle: number): number => {
    let ran = cycle - age;
    // An invalid transaction shows the last valid one, except in the stage in which an ordinary signal is computed.
    if (age > 0 || signal.isState) while (ran >= 0 && !isValid(signal, ran)) ran--;
    return ran < 0 ? 0 : computed(signal, ran);
  };
  return seen;
}

/** Each output's values by cycle. */
function simulated(text: string, inputs: Record<string, number[]>) {
  const options = { defines: {}, includeDirs: [] };
  const library = new Library(
    memoryTree({ "top.tlv": text }),
    ["top.tlv"],
    options,
    (file, host) => new TlvFile(file, host),
  );
  const module = new Design(library).top(library.parse("top.tlv").definitions[0], new Map());
  expect(module.gaps, text).toEqual([]);
  const run = new Simulation(0, (node, cycle) => BigInt(inputs[node.ref as string][cycle]));
  return [...linkOutputs(module).values()].map((node) => inputs.x.map((_, cycle) => Number(run.value(node, cycle))));
}

test("state signals that one statement assigns together hold while their when is false", () => {
  const body = `
   $load = *c;
   ?$load
      {$High[3:0], $Low[3:0]} <= *x;
   *y = {$High, $Low};`;
  const text = tlvModule("top", "input c, input [7:0] x, output [7:0] y", body);
  expect(simulated(text, { c: [1, 0, 1, 0], x: [0x12, 0x34, 0x56, 0x78] })).toEqual([[0, 0x12, 0x12, 0x56]]);
});

test("alignments, whens, state signals and `$RETAIN` behave as transactions do", () => {
  const agrees = (seed: number) => {
    const random = new Random(seed);
    const signals = randomSignals(random);
    const text = textOf(signals);
    const cycles = Array.from({ length: CYCLES }, (_, cycle) => cycle);
    const inputs: Record<string, number[]> = {
      c: cycles.map(() => random.below(16) | random.below(16)),
      x: cycles.map(() => random.below(256)),
    };
    const actual = simulated(text, inputs);
    const seen = modelOf(inputs);
    expect(actual, text).toEqual(signals.map((signal) => cycles.map((cycle) => seen(signal, 2, cycle))));
  };
  fc.assert(fc.property(fc.noShrink(fc.nat()), agrees), { seed: 1, numRuns: 200 });
});
