import type { Rule } from "../rule.js";
import { callsOf } from "../tlv-wording.js";

/** TL-X 1d, sections 9 to 16: improper syntax must be reported. */
export const tlvSyntax: Rule = {
  id: "tlv-syntax",
  summary: "A line of TL-Verilog is wrongly indented, or stands where it may not.",
  level: "error",

  *review({ module, flaws = [] }) {
    for (const flaw of flaws) {
      if (flaw.kind !== "syntax") continue;
      const { at, cause, remedy } = flaw;
      const message = `${cause.replace(/^[a-z]/, (letter) => letter.toUpperCase())}.`;
      yield { level: "error", subject: module, at: at.span, message, help: remedy, related: callsOf(at) };
    }
  },
};
