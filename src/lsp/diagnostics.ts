// Findings and failures in the protocol's terms. Both sides count columns in UTF-16 code units.
import type { Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Range } from "vscode-languageserver";
import { locationOf } from "../check/location.js";
import type { Finding, Level, Location, RelatedLocation } from "../check/result.js";
import { InputError } from "../source/input-error.js";
import type { Project } from "./project.js";

export const SOURCE = "hdltiming";

/** A finding's `data`. */
export interface Blamed {
  /** The text of its line when it was found. */
  line: string;
}

const SEVERITIES: Record<Level, DiagnosticSeverity> = { error: 1, warning: 2, note: 3 };
const FIRST_LINE: Range = { start: { line: 0, character: 0 }, end: { line: 1, character: 0 } };

export function rangeOf({ line, column, endColumn, source }: Location): Range {
  const at = (place: number): Range["start"] => ({ line: line - 1, character: Math.min(place - 1, source.length) });
  return { start: at(column), end: at(endColumn) };
}

export function diagnosticOf(finding: Finding, project: Project): Diagnostic {
  const { rule, level, message, help, parameters = {}, related, trace } = finding;
  const values = Object.entries(parameters).map(([name, value]) => `${name}=${value}`);
  const steps = (trace?.steps ?? []).map((step) => ({ ...step, message: `cycle ${step.cycle}: ${step.message}` }));
  // A contract that ships with hdltiming has no file to open.
  const placed = (remark: RelatedLocation): Location => (project.tree.read(remark.file) ? remark : finding);
  return {
    range: rangeOf(finding),
    severity: SEVERITIES[level],
    source: SOURCE,
    code: rule,
    message: [
      message,
      values.length > 0 && `in \`${finding.module}\` with ${values.join(", ")}`,
      help && `help: ${help}`,
    ]
      .filter(Boolean)
      .join("\n"),
    relatedInformation: [...related, ...steps].map((remark) => remarkAt(placed(remark), remark.message, project)),
    data: { line: finding.source } satisfies Blamed,
  };
}

/** By path: the error at its own place, and in each other buffer that it leaves unchecked. */
export function diagnosticsOfFailure(error: unknown, project: Project): Map<string, Diagnostic[]> {
  const at = error instanceof InputError && error.at ? locationOf(error.at) : undefined;
  const message = describeFailure(error);
  const base = { severity: SEVERITIES.error, source: SOURCE };
  const unchecked: Diagnostic = {
    ...base,
    range: FIRST_LINE,
    message: `this file is not checked: ${at ? `${at.file}:${at.line}: ` : ""}${message}`,
    relatedInformation: at ? [remarkAt(at, "the cause is here", project)] : [],
  };
  const byPath = new Map([...project.open.keys()].map((path) => [path, [unchecked]]));
  return at ? byPath.set(at.file, [{ ...base, range: rangeOf(at), message }]) : byPath;
}

export function describeFailure(error: unknown): string {
  if (error instanceof InputError) return `${error.message}\nhelp: ${error.remedy}`;
  if ((error as NodeJS.ErrnoException | undefined)?.code === "ERR_WORKER_OUT_OF_MEMORY")
    return "the analysis ran out of memory.\nhelp: start the server with NODE_OPTIONS=--max-old-space-size=MEGABYTES.";
  const reason = (error instanceof Error ? error.message : String(error)).split("\n")[0];
  return `hdltiming failed unexpectedly: ${reason}\nhelp: save, run \`hdltiming check\` on it with HDLTIMING_DEBUG=1, and report the output.`;
}

function remarkAt(at: Location, message: string, project: Project): DiagnosticRelatedInformation {
  return { location: { uri: project.uriOf(at.file), range: rangeOf(at) }, message };
}
