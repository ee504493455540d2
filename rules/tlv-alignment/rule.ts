import type { Rule } from "../rule.js";
import { callsOf } from "../tlv-wording.js";

/** TL-X 1d, section 16.4: two pipelines have no natural alignment. */
export const tlvAlignment: Rule = {
  id: "tlv-alignment",
  summary: "A reference into another pipeline has no alignment.",
  level: "error",

  *review({ flaws = [] }) {
    for (const flaw of flaws) {
      if (flaw.kind !== "unaligned") continue;
      const { at, name, written, mended, from, into } = flaw;
      yield {
        level: "error",
        subject: name,
        at: at.span,
        label: "no alignment",
        message: `\`${written}\` reaches from ${named(from)} into ${named(into)} with no alignment; did you mean \`${mended}\`?`,
        help: "write `<>0` for the stage of the same number, `>>n` for one n later, or `<<n` for one n earlier.",
        related: callsOf(at),
      };
    }
  },
};

function named(pipeline: string): string {
  return pipeline ? `\`${pipeline}\`` : "the unnamed top-level pipeline";
}
