import path from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import type * as Sarif from "sarif";
import type { Finding, Level, Location, RelatedLocation, Report, TraceStep } from "../check/result.js";
import { listParameters, plural, printable, printableJson, shortened } from "./printable.js";
import { totalsOf } from "./totals.js";
import { worstFirst } from "./worst-first.js";

export interface RuleDescription {
  id: string;
  summary: string;
  defaultLevel: Level;
  /** Markdown. */
  page: string;
}

/** GitHub computes `primaryLocationLineHash` itself, and warns about each result that brings another value. */
const FINGERPRINT_KEY = "hdltiming/v1";

// What GitHub code scanning keeps.
const MOST_RESULTS = 5000;
const MOST_RELATED_LOCATIONS = 99;
const MOST_STEPS = 1000;
const MOST_TEXT_CHARACTERS = 1024;
/** GitHub takes 10 MB. This leaves room for the hashes that its uploader adds, and for Base64. */
const MOST_GZIPPED_BYTES = 7_000_000;
/** Beyond this, the log could outgrow the longest string that Node can hold. */
const MOST_PLACES = 100_000;

/** How much of a report goes into the log. */
interface Extent {
  findings: Finding[];
  /** The most related locations, and the most steps, of one result. */
  detail: number;
}

/** The report as SARIF 2.1.0: one run, worst first. Detail, then results, give way to GitHub's limits; `onCut` hears. */
export function formatSarif(
  report: Report,
  rules: readonly RuleDescription[],
  version: string,
  onCut?: (notice: string) => void,
): string {
  let extent: Extent = { findings: worstFirst(report.findings).slice(0, MOST_RESULTS), detail: MOST_STEPS };
  for (; ; extent = reduced(extent)) {
    if (countPlaces(extent) > MOST_PLACES) continue;
    const notice = describeCut(report, extent);
    const text = printableJson(logOf(report, extent, rules, version, notice));
    if (Buffer.byteLength(text) > MOST_GZIPPED_BYTES && gzipSync(text).length > MOST_GZIPPED_BYTES) continue;
    if (notice) onCut?.(notice);
    return text;
  }
}

function reduced({ findings, detail }: Extent): Extent {
  if (detail === 0) return { findings: findings.slice(0, Math.floor(findings.length * 0.7)), detail };
  const longest = Math.max(...findings.map(({ related, trace }) => Math.max(related.length, trace?.steps.length ?? 0)));
  return { findings, detail: Math.floor(Math.min(detail, longest) / 2) };
}

/** A trace keeps its end, where the hazard shows. */
function placesOf({ related, trace }: Finding, detail: number): { related: RelatedLocation[]; steps: TraceStep[] } {
  return {
    related: related.slice(0, Math.min(detail, MOST_RELATED_LOCATIONS)),
    steps: trace?.steps.slice(Math.max(0, trace.steps.length - detail)) ?? [],
  };
}

function countPlaces({ findings, detail }: Extent): number {
  const places = findings.map((finding) => placesOf(finding, detail));
  return places.reduce((sum, { related, steps }) => sum + related.length + steps.length, 0);
}

function describeCut(report: Report, extent: Extent): string | undefined {
  const all = extent.findings.reduce((sum, { related, trace }) => sum + related.length + (trace?.steps.length ?? 0), 0);
  const places = all - countPlaces(extent);
  const results = report.findings.length - extent.findings.length;
  const cuts = [
    results > 0 && `the ${results} least severe of ${plural(report.findings.length, "finding")}`,
    places > 0 && `${places} of the related locations and trace steps`,
  ].filter(Boolean);
  if (cuts.length === 0) return undefined;
  return `To fit GitHub's limits, the SARIF log leaves out ${cuts.join(", and ")}. \`--format json\` has them all.`;
}

function logOf(
  report: Report,
  { findings, detail }: Extent,
  rules: readonly RuleDescription[],
  version: string,
  notice: string | undefined,
): Sarif.Log {
  const notifications: Sarif.Notification[] = notice ? [{ level: "warning", message: { text: notice } }] : [];
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "hdltiming", version, semanticVersion: version, rules: rules.map(describeRule) } },
        invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
        columnKind: "utf16CodeUnits",
        results: findings.map((finding) => resultOf(finding, detail, rules)),
        properties: { ...totalsOf(report) },
      },
    ],
  };
}

function describeRule({ id, summary, defaultLevel, page }: RuleDescription): Sarif.ReportingDescriptor {
  const opening = page.split(/\n\s*\n/).find((paragraph) => /^(?!#|```)\S/.test(paragraph));
  const description = opening?.replace(/\s+/g, " ").trim() ?? summary;
  return {
    id,
    shortDescription: { text: shortened(summary, MOST_TEXT_CHARACTERS) },
    fullDescription: { text: shortened(description, MOST_TEXT_CHARACTERS) },
    help: { text: page, markdown: page },
    defaultConfiguration: { level: defaultLevel },
    properties: { tags: ["correctness", "timing"], precision: "high" },
  };
}

function resultOf(finding: Finding, detail: number, rules: readonly RuleDescription[]): Sarif.Result {
  const { module, subject, parameters } = finding;
  const { related, steps } = placesOf(finding, detail);
  return {
    ruleId: finding.rule,
    ruleIndex: rules.findIndex((rule) => rule.id === finding.rule),
    level: finding.level,
    message: { text: messageOf(finding, related) },
    locations: [locationOf(finding, finding.label)],
    relatedLocations: related.map((place, index) => ({ id: index + 1, ...locationOf(place, place.message) })),
    codeFlows: steps.length > 0 ? [{ threadFlows: [{ locations: steps.map(flowStepOf) }] }] : undefined,
    partialFingerprints: { [FINGERPRINT_KEY]: finding.fingerprint },
    properties: { module, subject, parameters },
  };
}

/** GitHub shows a related location only if the message links to its id. */
function messageOf(finding: Finding, related: RelatedLocation[]): string {
  const parameters = listParameters(finding.parameters);
  const links = related.map((place, index) => `[${literal(place.message || place.file)}](${index + 1})`);
  return [
    literal(finding.message),
    parameters && `Found with ${literal(parameters)}.`,
    links.length > 0 && `See: ${links.join("; ")}.`,
    finding.help && `Help: ${literal(finding.help)}`,
  ]
    .filter(Boolean)
    .join("\n");
}

function flowStepOf(step: TraceStep): Sarif.ThreadFlowLocation {
  return { location: locationOf(step, `Cycle ${step.cycle}: ${step.message}`), properties: { cycle: step.cycle } };
}

function locationOf({ file, line, column, endColumn }: Location, message: string | undefined): Sarif.Location {
  return {
    physicalLocation: {
      artifactLocation: artifactOf(file),
      region: { startLine: line, startColumn: column, endLine: line, endColumn: Math.max(endColumn, column + 1) },
    },
    message: message ? { text: literal(message) } : undefined,
  };
}

/** A file outside the root starts with `../`, or is absolute if it lies on another drive. */
function artifactOf(file: string): Sarif.ArtifactLocation {
  if (path.isAbsolute(file)) return { uri: pathToFileURL(file).href };
  const parts = file.replace(/\p{Cs}/gu, "\uFFFD").split("/");
  return { uri: parts.map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" };
}

/** In a SARIF message, brackets make a link and braces a placeholder (sections 3.11.5 and 3.11.6). */
function literal(text: string): string {
  return printable(shortened(text, MOST_TEXT_CHARACTERS))
    .replace(/[\\[\]]/g, "\\$&")
    .replace(/[{}]/g, "$&$&");
}
