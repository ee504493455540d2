import type { Report } from "../check/result.js";
import { printableJson } from "./printable.js";

export function formatJson(report: Report): string {
  return printableJson(report);
}
