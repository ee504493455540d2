// Runs the real check on the text of a draft: on its module, and on each module that instantiates it.
import { findingsOf } from "../check/findings.js";
import { checkModule, type ModuleJob } from "../check/module-check.js";
import type { Finding, ModuleResult } from "../check/result.js";
import type { Selection } from "../check/selection.js";
import { untimed } from "../check/stopwatch.js";
import type { ContractBook } from "../contract/contract-book.js";
import { onceEach } from "../util/once.js";
import { SourceFile } from "../source/source-file.js";
import { contractText, type Draft } from "./draft.js";

export type Bounds = ModuleResult["bounds"];

interface Outcome {
  findings: Finding[];
  bounds: Bounds;
}

/** `objection` completes "… is left out, as". `bounds` are the module's own checks that end without a proof. */
export type Ruling = { objection: string } | { bounds: Bounds };

export class Referee {
  /** With the repository's own contracts only. */
  private readonly before = onceEach((job: ModuleJob) => this.outcomeOf(job));

  constructor(
    /** The repository's contracts, and the drafts adopted so far. */
    private book: ContractBook,
    private readonly selection: Selection,
  ) {}

  /** A draft must leave the findings as they are: one that it hides is as bad as one that it adds. */
  judge(draft: Draft, path: string, jobs: readonly ModuleJob[]): Ruling {
    const book = withDraft(this.book, draft, path);
    const bounds: Bounds = [];
    for (const job of jobs) {
      const after = this.outcomeOf({ ...job, book });
      const objection = differenceOf(this.before(job).findings, after.findings);
      if (objection) return { objection };
      if (job.name === draft.module) bounds.push(...after.bounds);
    }
    return { bounds };
  }

  /** Later drafts are judged together with this one. */
  adopt(draft: Draft, path: string): void {
    this.book = withDraft(this.book, draft, path);
  }

  private outcomeOf(job: ModuleJob): Outcome {
    const { result, found } = checkModule(job, untimed);
    return { findings: findingsOf(found, this.selection), bounds: result.bounds };
  }
}

/** `path` is where the draft would be saved. */
export function withDraft(book: ContractBook, draft: Draft, path: string): ContractBook {
  return book.including(new SourceFile(path, contractText([draft])));
}

function differenceOf(before: readonly Finding[], after: readonly Finding[]): string | undefined {
  const isSame = (a: Finding, b: Finding): boolean => a.rule === b.rule && a.subject === b.subject;
  const named = ({ rule, subject, module }: Finding): string =>
    `${rule}${subject && subject !== module ? ` on \`${subject}\`` : ""} in \`${module}\``;
  const unmatched = [...before];
  for (const finding of after) {
    const at = unmatched.findIndex((known) => isSame(known, finding) && known.level === finding.level);
    if (at >= 0) {
      unmatched.splice(at, 1);
      continue;
    }
    const milder = unmatched.find((known) => isSame(known, finding));
    return milder
      ? `it would turn the ${milder.level} ${named(milder)} into an error`
      : `check would report ${named(finding)}`;
  }
  return unmatched.length > 0 ? `it would hide ${named(unmatched[0])}` : undefined;
}
