// Finds the waivers that do nothing. A well-formed one counts only where the run shows that nothing needs it.
import { flawedWaiver, staleWaiver, unusedWaiver } from "../../rules/unused-waiver/rule.js";
import type { SourceFile, Span } from "../source/source-file.js";
import type { Library } from "../verilog/library.js";
import { partsOf } from "./comments.js";
import type { Outcome } from "./conclude.js";
import type { Coverage } from "./coverage.js";
import { isContractFile } from "./file-kinds.js";
import { foundOf, type Found } from "./found.js";
import type { Waiver, Waivers } from "./waivers.js";

/** Their findings depend on the change under review, or are raised here. */
const NEVER_STALE = ["latency-changed", unusedWaiver.id];

/** To be called once every finding has been offered to `waivers`. */
export function unusedWaivers(waivers: Waivers, outcome: Outcome, coverage: Coverage): Found[] {
  const { selection, library } = outcome;
  return reportedFiles(outcome, coverage)
    .flatMap((file) => waivers.in(file))
    .flatMap((waiver) => {
      const { span, rules, flaw, used } = waiver;
      const module = moduleAround(waiver, library);
      const isStale = (rule: string): boolean =>
        !used.has(rule) &&
        !NEVER_STALE.includes(rule) &&
        selection.levelOf(rule, span.file.path) !== "off" &&
        !mayBeLeftOut(waiver, library) &&
        coverage.isSettled(module === undefined ? modulesServedBy(span.file, outcome, coverage) : [module], rule);
      const diagnoses = flaw
        ? [flawedWaiver(span, rules, flaw.cause, flaw.remedy)]
        : rules.filter(isStale).map((rule) => staleWaiver(span, rule));
      return diagnoses.map((diagnosis) => foundOf(unusedWaiver.id, { diagnosis }, module ?? ""));
    });
}

function reportedFiles({ library, selection }: Outcome, coverage: Coverage): SourceFile[] {
  const paths = [...selection.sources, ...selection.contracts].filter((path) => coverage.covers(path));
  return paths.flatMap((path) => library.read(path) ?? []);
}

function moduleAround({ span: { file }, line }: Waiver, library: Library): string | undefined {
  const module = library.modulesIn(file.path).findLast(({ span }) => file.position(span.start).line <= line);
  const end = module ? partsOf(file).code.indexOf("endmodule", module.span.end) : -1;
  return end < 0 || line <= file.position(end).line ? module?.name : undefined;
}

/** A contract serves the modules that it names. Any module may use a protocol, a header or a package. */
function modulesServedBy(file: SourceFile, { selection, library }: Outcome, coverage: Coverage): string[] {
  const words = new Set(partsOf(file).code.match(/[\w$]+/g));
  if (!isContractFile(file.path) || words.has("protocols")) return coverage.designsIn(selection.sources);
  return [...words].filter((word) => library.has("module", word) || library.pathsUsing(word).length > 0);
}

/** It stands in conditional text, and the parser saw nothing on its line. */
function mayBeLeftOut({ span: { file, start }, line }: Waiver, library: Library): boolean {
  if (isContractFile(file.path)) return false;
  const count = (text: string, pattern: RegExp): number => text.slice(0, start).match(pattern)?.length ?? 0;
  const { code } = partsOf(file);
  const isConditional =
    count(code, /`ifn?def\b/g) > count(code, /`endif\b/g) ||
    count(file.text, /(?:translate|synthesis)[_ ]off\b/gi) > count(file.text, /(?:translate|synthesis)[_ ]on\b/gi);
  // A header is parsed with the defines of each file that includes it.
  if (!isConditional || library.modulesIn(file.path).length === 0) return isConditional;
  const isOnLine = (span: Span): boolean => span.file.path === file.path && file.position(span.start).line === line;
  return !hasSpan(library.parse(file.path).definitions, isOnLine);
}

function hasSpan(syntax: unknown, test: (span: Span) => boolean): boolean {
  if (typeof syntax !== "object" || syntax === null) return false;
  if ("file" in syntax && "start" in syntax) return test(syntax as Span);
  return Object.values(syntax).some((part) => hasSpan(part, test));
}
