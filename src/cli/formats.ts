import type { ChalkInstance } from "chalk";
import type { Report } from "../check/result.js";
import { packageVersion } from "./version.js";

export const FORMATS = ["text", "json", "sarif"] as const;
export type Format = (typeof FORMATS)[number];

export async function formatReport(report: Report, format: Format, paint: ChalkInstance): Promise<string> {
  switch (format) {
    case "text":
      return (await import("../report/text.js")).formatText(report, paint);
    case "json":
      return (await import("../report/json.js")).formatJson(report);
    case "sarif": {
      const { formatSarif } = await import("../report/sarif.js");
      const { ruleCatalogue } = await import("../check/catalogue.js");
      return formatSarif(report, ruleCatalogue(), packageVersion());
    }
  }
}
