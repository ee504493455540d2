// Measures recall: how many of the mutants that an independent judge calls harmful are caught. See docs/recall.md.
import { rmSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { makeScratchFolder } from "../bench-repository.js";
import { Unjudged } from "./boundary.js";
import { designsIn } from "./designs.js";
import { drawMutations, mutated } from "./mutations.js";
import { chooseSubjects, readParameters, requireCorrect } from "./subjects.js";

const REACH = 0.95;
const KINDS = ["guard", "reset", "register"];
const OUTCOMES = ["caught", "missed", "harmless", "disputed", "undecided", "illegal"];

const USAGE = `usage: npm run bench -- --mutants FOLDER [--seed N] [--count N] [--modules PATTERN] [--param NAME=NUMBER]…
FOLDER holds the RTL, and is left as it is. PATTERN is a regular expression that picks modules by name.
--param sets a parameter in each module that has it.`;

export function benchMutants(args) {
  const scratch = makeScratchFolder();
  try {
    const { designs, overrides, seed, count } = readArguments(args);
    const subjects = chooseSubjects(designs, overrides, scratch, requireCorrect);
    const subjectOf = new Map(subjects.map((subject) => [subject.design, subject]));
    const all = drawMutations([...subjectOf.keys()], seed);
    const drawn = all.slice(0, count);
    console.log(
      `\nseed ${seed}: ${drawn.length} of ${all.length} mutants, in ${subjects.length} of ${designs.length} modules\n`,
    );
    const results = drawn.map(({ design, mutation }) => {
      const { outcome, broken, detail } = tryMutant(subjectOf.get(design), mutated(design, mutation));
      console.log(`${outcome.padEnd(10)}${design.file}:${mutation.line}: ${mutation.what}${detail && ` (${detail})`}`);
      return { kind: mutation.kind, outcome, broken };
    });
    printTotals(results);
  } catch (error) {
    console.error(`error: ${error.message}\n${USAGE}`);
    process.exitCode = 2;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function readArguments(args) {
  const options = {
    seed: { type: "string", default: "1" },
    count: { type: "string", default: "200" },
    modules: { type: "string", default: "" },
    param: { type: "string", multiple: true },
  };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (positionals.length !== 1) throw new Error("name one folder.");
  for (const key of ["seed", "count"])
    if (!/^\d+$/.test(values[key])) throw new Error(`--${key} takes a whole number.`);
  const designs = designsIn(path.resolve(process.env.INIT_CWD ?? ".", positionals[0]));
  return {
    designs: designs.filter(({ name }) => new RegExp(values.modules).test(name)),
    overrides: readParameters(values.param),
    seed: Number(values.seed),
    count: Number(values.count),
  };
}

function tryMutant(subject, mutant) {
  try {
    const { broken, undecided } = subject.verdict(mutant);
    const { rules, isWhole, isBounded } = subject.check(mutant);
    const isFlagged = rules.length > 0;
    const detail = [
      broken && `breaks ${broken}`,
      !broken && undecided.length > 0 && `unsure of ${undecided.join(", ")}`,
      isFlagged ? `found ${rules.join(", ")}` : !isWhole ? "not analysed whole" : isBounded && "our check is bounded",
    ]
      .filter(Boolean)
      .join("; ");
    if (broken) return { outcome: isFlagged ? "caught" : "missed", broken, detail };
    if (undecided.length > 0) return { outcome: "undecided", detail };
    return { outcome: isFlagged ? "disputed" : "harmless", detail };
  } catch (error) {
    if (!(error instanceof Unjudged)) throw error;
    return { outcome: "illegal", detail: error.message };
  }
}

function printTotals(results) {
  const total = (outcome, kinds) =>
    results.filter((each) => each.outcome === outcome && kinds.includes(each.kind)).length;
  const row = (name, cells) => console.log(name.padEnd(12) + cells.map((cell) => String(cell).padStart(11)).join(""));
  console.log();
  row("kind", OUTCOMES);
  for (const kinds of [...KINDS.map((kind) => [kind]), KINDS])
    row(
      kinds.length > 1 ? "all" : kinds[0],
      OUTCOMES.map((outcome) => total(outcome, kinds)),
    );
  const caught = total("caught", KINDS);
  const harmful = caught + total("missed", KINDS);
  if (harmful === 0) return console.log("\nNo mutant is harmful; raise --count.");
  console.log("\nby the first duty broken");
  for (const duty of new Set(results.flatMap(({ broken }) => broken ?? []).sort())) {
    const breaking = results.filter(({ broken }) => broken === duty);
    row(
      duty,
      ["caught", "missed"].map((outcome) => breaking.filter((each) => each.outcome === outcome).length),
    );
  }
  const against = `reach ${100 * REACH}%: ${caught / harmful >= REACH ? "met" : "missed"}`;
  console.log(`\nrecall: ${caught} of ${harmful} harmful = ${((100 * caught) / harmful).toFixed(1)}% (${against})`);
}
