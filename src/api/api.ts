/** What `import … from "hdltiming"` gives. */
import type { Report } from "../check/result.js";
import { InputError } from "../source/input-error.js";
import { CheckError } from "./check-error.js";
import type { CheckOptions } from "./options.js";
import { runWith } from "./run.js";

export type {
  AssumptionRecord,
  BaselineEntry,
  ChannelSignals,
  CheckResult,
  Exemption,
  Finding,
  Level,
  Location,
  ModuleResult,
  RelatedLocation,
  Report,
  SuppressedFinding,
  Trace,
  TraceStep,
  UnreachedBranch,
  Verdict,
} from "../check/result.js";
export type { CheckOptions } from "./options.js";
export { CheckError } from "./check-error.js";

/**
 * Does what `hdltiming check --format json` does, and prints nothing. Findings resolve the promise like a clean run;
 * bad input rejects it with a `CheckError`.
 */
export async function check(options: CheckOptions = {}): Promise<Report> {
  try {
    const { report } = await runWith(options);
    // As in the JSON, a key with no value is absent.
    return JSON.parse(JSON.stringify(report)) as Report;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { message, remedy, at } = error;
    throw new CheckError(message, remedy, at && { file: at.file.path, ...at.file.position(at.start) });
  }
}
