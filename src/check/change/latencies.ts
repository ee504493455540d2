// Compares the latencies of the affected modules with those that they had before the change.
import { isDeepStrictEqual } from "node:util";
import type { LatencyChange } from "../../../rules/rule.js";
import type { Delay } from "../../events/path-delays.js";
import { feedForwardLatencies } from "../../events/port-latencies.js";
import type { Module, Signal } from "../../netlist/module.js";
import type { Span } from "../../source/source-file.js";
import { instancesIn } from "../../verilog/syntax/instances-in.js";
import { variantOf, type Found } from "../found.js";
import { grouped } from "../../util/lists.js";
import { reviewed, type ModuleJob } from "../module-check.js";
import type { Repository } from "../repository.js";
import { isDesign, keyOf } from "../variants.js";
import type { Comparison } from "./comparison.js";

type Move = Omit<LatencyChange, "outputs" | "users"> & { output: Signal };

export function latencyChanges({ after, earlier }: Comparison, jobs: readonly ModuleJob[]): Found[] {
  const moved = new Set<Module>();
  const found: Found[] = [];
  const compared = new Map<Module, Move[]>();
  for (const { name, variants, rules } of jobs) {
    if (!rules.some(({ id }) => id === "latency-changed")) continue;
    for (const module of variants.modules) {
      // What a merge takes over from its other parent is no news.
      const [first = [], ...others] = earlier().map((before) => movesOf(module, before, after));
      const moves = first.filter(({ output }) => others.every((other) => other.some((move) => move.output === output)));
      if (first.length > 0) moved.add(module);
      const keepsContract = isDeepStrictEqual(
        earlier().at(0)?.book.sidecarOf(name)?.entry,
        after.book.sidecarOf(name)?.entry,
      );
      if (moves.length > 0 && keepsContract) compared.set(module, moves);
    }
  }
  const holdsMoved = ({ instances }: Module): boolean =>
    instances.some(({ module }) => moved.has(module) || holdsMoved(module));
  const reported = new Set<Span>();
  for (const [module, moves] of compared) {
    const { name, span } = module;
    const old = counterpartOf(module, earlier()[0]);
    // The child's finding names this module as a user.
    if (reported.has(span) || (old && textOf(old) === textOf(module) && holdsMoved(module))) continue;
    reported.add(span);
    const changes = reviewed({ module: name, latencyChanges: changesOf(moves, usersOf(after, module)) });
    found.push(...changes.map((each) => ({ ...each, module: variantOf(module) })));
  }
  return found;
}

function counterpartOf(module: Module, { library, planner }: Repository): Module | undefined {
  const definition = library.find("module", module.name, module.span.file);
  if (!definition || !isDesign(definition)) return undefined;
  return planner.variantsOf(definition).modules.find((old) => keyOf(old) === keyOf(module));
}

/** For each output that moves, the input that shows it best. */
function movesOf(module: Module, before: Repository, after: Repository): Move[] {
  const old = counterpartOf(module, before);
  if (!old) return [];
  const known = new Map(
    latenciesOf(old, before).map(({ output, input, delay }) => [`${output.name} ${input.name}`, delay]),
  );
  const moves = (known.size > 0 ? latenciesOf(module, after) : []).flatMap(({ output, input, delay }): Move[] => {
    const was = known.get(`${output.name} ${input.name}`);
    return was && isMove(was, delay, input) ? [{ output, input, before: was, after: delay }] : [];
  });
  const spread = ({ before, after }: Move): number => before.max - before.min + after.max - after.min;
  moves.sort(
    (a, b) =>
      b.output.type.width - a.output.type.width || spread(a) - spread(b) || b.input.type.width - a.input.type.width,
  );
  return moves.filter(({ output }, at) => moves.findIndex((move) => move.output === output) === at);
}

/** An enable or a flush reaches many stages, and one stage more or fewer moves no result. */
function isMove(before: Delay, after: Delay, input: Signal): boolean {
  const [early, late] = [after.min - before.min, after.max - before.max];
  return input.type.width === 1 ? early * late > 0 : early !== 0 || late !== 0;
}

function latenciesOf(module: Module, { book }: Repository): { output: Signal; input: Signal; delay: Delay }[] {
  try {
    return [...feedForwardLatencies(module, book)].flatMap(([output, delays]) =>
      [...delays].map(([input, delay]) => ({ output, input, delay })),
    );
  } catch (error) {
    // Logic too deep to follow has no latency to compare.
    if (error instanceof RangeError) return [];
    throw error;
  }
}

function changesOf(moves: readonly Move[], users: LatencyChange["users"]): LatencyChange[] {
  return [...grouped(moves, ({ before, after }) => JSON.stringify([before, after])).values()].map((alike) => {
    const [{ input, before, after }] = alike;
    return { outputs: alike.map(({ output }) => output), input, before, after, users };
  });
}

function usersOf({ library }: Repository, { name, span }: Module): LatencyChange["users"] {
  return library
    .pathsUsing(name)
    .flatMap((path) => library.parse(path).definitions)
    .flatMap((user) =>
      instancesIn(user)
        .filter((instance) => instance.module === name && library.find("module", name, user.span.file)?.span === span)
        .map((instance) => ({ module: user.name, instance: instance.name, span: instance.span })),
    );
}

function textOf({ span: { file, start } }: Module): string {
  return file.text.slice(start).split("endmodule", 1)[0];
}
