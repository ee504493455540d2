// What the findings about TL-Verilog say alike.
import type { Origin } from "../src/tlv/expansion.js";
import type { Remark } from "./rule.js";

/** The macro calls through which a line was reached, innermost first. */
export function callsOf({ calls, span }: Origin): Remark[] {
  const others = calls.filter((call) => call.file !== span.file || call.start !== span.start);
  return others.toReversed().map((call) => ({ span: call, message: "reached through this macro call" }));
}
