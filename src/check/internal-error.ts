import type { Gap } from "../netlist/module.js";
import { InputError } from "../source/input-error.js";
import type { Span } from "../source/source-file.js";

export function isDebugging(): boolean {
  return process.env.HDLTIMING_DEBUG === "1";
}

/** A fault of ours costs only the module that met it, and is named like any other gap. */
export function asGap(error: unknown, span: Span): Gap {
  if (error instanceof InputError || isDebugging()) throw error;
  const detail = error instanceof Error ? error.message : String(error);
  return {
    cause: `hdltiming failed on it (${detail})`,
    span,
    remedy: "run with HDLTIMING_DEBUG=1 and report the output.",
  };
}
