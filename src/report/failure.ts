import type { ChalkInstance } from "chalk";
import { locationOf } from "../check/location.js";
import { InputError } from "../source/input-error.js";
import { excerpt } from "./excerpt.js";
import { printable } from "./printable.js";

/** Why a run could not finish: the cause, place and remedy of bad input, or one line for a fault of ours. */
export function formatFailure(error: unknown, paint: ChalkInstance): string {
  const colour = paint.red.bold;
  if (!(error instanceof InputError)) {
    const reason = printable((error instanceof Error ? error.message : String(error)).split("\n")[0]);
    return `${colour("error")}: hdltiming failed unexpectedly: ${reason} (set HDLTIMING_DEBUG=1 to see where)\n`;
  }
  return [
    colour("error") + paint.bold(`: ${printable(error.message)}`),
    ...(error.at ? excerpt(locationOf(error.at), undefined, paint, colour) : []),
    `${paint.green.bold("help")}: ${printable(error.remedy)}\n`,
  ].join("\n");
}
