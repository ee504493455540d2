import path from "node:path";
import type { ChalkInstance } from "chalk";
import type { Report } from "../check/result.js";
import type { PagePlace } from "../report/html/html.js";
import type { AnalysisJob } from "../run/analysis.js";
import { packageVersion } from "./version.js";

export const FORMATS = ["text", "json", "sarif", "github", "gitlab", "html"] as const;
export type Format = (typeof FORMATS)[number];

export const EXAMPLE_FILES: Record<Format, string> = {
  text: "report.txt",
  json: "report.json",
  sarif: "report.sarif",
  github: "report.txt",
  gitlab: "report.json",
  html: "report.html",
};

export interface FormatOptions {
  /** Hears what a reader must know, and the format has no visible place for. */
  tell?: (remark: string) => void;
  place?: PagePlace;
  showChecks?: boolean;
}

/** JSON and HTML always list each check, and the formats for CI have a place only for findings. */
export function listsChecks(format: Format, showChecks = false): boolean {
  return format === "text" ? showChecks : format === "json" || format === "html";
}

export async function formatReport(
  report: Report,
  format: Format,
  paint: ChalkInstance,
  { tell = toStandardError, place, showChecks }: FormatOptions = {},
): Promise<string> {
  switch (format) {
    case "text":
      return (await import("../report/text.js")).formatText(report, paint, showChecks);
    case "json":
      return (await import("../report/json.js")).formatJson(report);
    case "sarif": {
      const { formatSarif } = await import("../report/sarif.js");
      const { ruleCatalogue } = await import("../check/catalogue.js");
      return formatSarif(report, ruleCatalogue(), packageVersion(), tell);
    }
    case "github":
      return (await import("../report/github.js")).formatGithub(report);
    case "gitlab":
      return (await import("../report/gitlab.js")).formatGitlab(report);
    case "html":
      return (await import("../report/html/html.js")).formatHtml(report, packageVersion(), place);
  }
}

/** A page that goes to standard output is taken to be saved in the current folder. */
export async function pagePlaceOf(job: AnalysisJob, output: string | undefined): Promise<PagePlace> {
  const { treeOf } = await import("../run/job-tree.js");
  return { tree: treeOf(job), folder: path.resolve(output === undefined ? "" : path.dirname(output)) };
}

function toStandardError(remark: string): void {
  process.stderr.write(`${remark}\n`);
}
