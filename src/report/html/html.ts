// One file that holds the report as data, with the script and the styles that the build made of `page/`.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import path from "node:path";
import { RULES } from "../../../rules/index.js";
import type { Finding, ModuleResult, Report, SuppressedFinding, Trace } from "../../check/result.js";
import type { FileTree } from "../../source/file-tree.js";
import { packagePath } from "../../source/package-root.js";
import { checkListOf } from "../check-list.js";
import { proofsIn, totalsOf } from "../totals.js";
import { withoutClosingCycle } from "../waveform.js";
import { worstFirst } from "../worst-first.js";
import { excerptOf, surroundingsOf } from "./excerpts.js";
import { DATA_ID, type PageData, type PageFinding, type PageModule, type PageTrace } from "./page-data.js";

export interface PagePlace {
  /** The files that were checked. */
  tree: FileTree;
  /** The absolute path of the page's folder, from which its links lead. */
  folder: string;
}

export function formatHtml(report: Report, version: string, place?: PagePlace): string {
  const findings = [...worstFirst(report.findings), ...worstFirst(report.suppressed ?? [])];
  place?.tree.prefetch([...new Set(findings.map(({ file }) => file))]);
  const data: PageData = {
    version,
    totals: totalsOf(report),
    findings: findings.map((finding) => pageFindingOf(finding, place)),
    modules: report.modules.map(pageModuleOf),
    model: report.model ?? [],
    fixed: report.fixed ?? [],
    rules: Object.fromEntries(RULES.map(({ id, summary }) => [id, summary])),
  };
  const [script, style] = ["page.js", "page.css"].map((name) => readFileSync(packagePath("dist", name), "utf8"));
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>hdltiming report</title>
<style>${style}</style>
</head>
<body>
<noscript>This report needs JavaScript, which its viewer has turned off. Save the file and open it in a browser.</noscript>
<script type="application/json" id="${DATA_ID}">${inertJson(data)}</script>
<script>${script}</script>
</body>
</html>
`;
}

function pageModuleOf(module: ModuleResult): PageModule {
  const { results, parameterSets, ...rest } = module;
  return { ...rest, list: checkListOf({ results, parameterSets }), proofs: proofsIn([module]) };
}

function pageFindingOf(finding: Finding & Partial<SuppressedFinding>, place?: PagePlace): PageFinding {
  const { rule, level, module, subject, message, label, help, fingerprint, parameters, by, reason, trace } = finding;
  return {
    ...{ rule, level, module, subject, message, label, help, fingerprint, parameters, by, reason },
    at: { ...excerptOf(finding), ...surroundingsOf(finding, place?.tree) },
    related: finding.related.map((related) => ({ at: excerptOf(related), message: related.message })),
    trace: trace && pageTraceOf(trace),
    links: (["vcd", "bench", "fileList"] as const).flatMap((kind) => {
      const file = finding.traceFiles?.[kind];
      return file === undefined ? [] : [{ kind, path: file, href: hrefOf(file, place) }];
    }),
  };
}

function pageTraceOf(trace: Trace): PageTrace {
  const { cycles, signals, widths, labels, window } = withoutClosingCycle(trace);
  return { cycles, signals, widths, labels, window };
}

/** Relative, so that the page and its traces can move together. No name can make a scheme or a host of it. */
function hrefOf(file: string, place?: PagePlace): string {
  const relative = place ? path.relative(place.folder, path.resolve(place.tree.root, file)) : path.normalize(file);
  return `./${relative.split(path.sep).map(encodeURIComponent).join("/")}`;
}

/** Plain ASCII that can neither end its element nor pass for a command in a CI log. */
function inertJson(data: PageData): string {
  return JSON.stringify(data).replace(
    /[<#]|[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function hashOf(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}
