// Picks the modules that both hdltiming and the judge call correct, and runs either on them.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { ENVIRONMENT, PROGRAM } from "../bench-repository.js";
import { Unjudged } from "./boundary.js";
import { codeOf, writeDesign } from "./designs.js";
import { Judge } from "./judge.js";

/** These say that something was not checked, which is no catch. */
const NO_HAZARD = ["not-analysed", "contract-invalid", "unused-waiver"];

export function readParameters(settings = []) {
  const pairs = settings.map((setting) => /^(\w+)=(\d+)$/.exec(setting)?.slice(1));
  if (pairs.includes(undefined)) throw new Error("--param takes NAME=NUMBER.");
  return Object.fromEntries(pairs);
}

/** One module under one set of parameters: the first of its contract's, with those of `overrides` that it has. */
export class Subject {
  constructor(design, overrides, scratch, isWanted) {
    const code = codeOf(design.sources.get(design.file)).slice(design.start, design.end);
    const own = Object.entries(overrides).filter(([name]) =>
      new RegExp(`\\bparameter\\b[^=;]*\\b${name}\\s*=`).test(code),
    );
    const { params, ...contract } = design.contracts[design.name] ?? {};
    this.parameters = { ...[params].flat()[0], ...Object.fromEntries(own) };
    this.design = params ? { ...design, contracts: { ...design.contracts, [design.name]: contract } } : design;
    this.folder = path.join(scratch, "design");
    writeDesign(this.design, this.folder);
    this.judge = new Judge(this.design, this.parameters, this.folder, isWanted);
  }

  verdict(design = this.design) {
    writeDesign(design, this.folder);
    return this.judge.verdict(design);
  }

  /** What `check` says at `quick`: the `rules` that found a hazard, and whether all was analysed and proved. */
  check(design = this.design, flags = []) {
    writeDesign(design, this.folder);
    const values = Object.entries(this.parameters).flatMap(([name, value]) => ["-G", `${name}=${value}`]);
    const args = [PROGRAM, "check", "--top", design.name, ...values, "--no-cache", "--jobs", "1", "--format", "json"];
    const start = performance.now();
    const { stdout, stderr } = spawnSync(process.execPath, [...args, ...flags], {
      cwd: this.folder,
      env: ENVIRONMENT,
      encoding: "utf8",
      maxBuffer: Infinity,
    });
    const seconds = (performance.now() - start) / 1000;
    if (!stdout) throw new Error(`\`check\` failed on ${design.name}:\n${stderr}`);
    const { findings, modules } = JSON.parse(stdout);
    const rules = [...new Set(findings.map(({ rule }) => rule))];
    return {
      seconds,
      rules: rules.filter((rule) => !NO_HAZARD.includes(rule)),
      isWhole: modules.every(({ status }) => status === "analysed") && !rules.some((rule) => NO_HAZARD.includes(rule)),
      isBounded: modules.some(({ checks }) => checks.bounded > 0),
    };
  }
}

/** The subjects that `vet` does not refuse by throwing `Unjudged`. The others are printed, by reason. */
export function chooseSubjects(designs, overrides, scratch, vet, isWanted) {
  const leftOut = new Map();
  const subjects = designs.flatMap((design) => {
    try {
      const subject = new Subject(design, overrides, scratch, isWanted);
      vet(subject);
      return [subject];
    } catch (error) {
      if (!(error instanceof Unjudged)) throw error;
      leftOut.set(error.message, [...(leftOut.get(error.message) ?? []), design.name]);
      return [];
    }
  });
  for (const [reason, names] of leftOut) console.log(`left out (${reason}): ${names.join(", ")}`);
  if (subjects.length === 0) throw new Error("no module is left to measure.");
  return subjects;
}

export function requireCorrect(subject, flags) {
  const { rules, isWhole, isBounded } = subject.check(undefined, flags);
  if (rules.length > 0) throw new Unjudged("a finding");
  if (!isWhole) throw new Unjudged("not analysed whole");
  const { broken, undecided } = subject.verdict();
  if (broken) throw new Unjudged(`the judge finds \`${broken}\` broken`);
  return { isProved: !isBounded && undecided.length === 0 };
}
