import type { Diagnosis, Rule } from "../rule.js";

const REMEDY = "a finding that relies on what it drives is withheld; the rest of the module is checked.";

/** Silence is honest: what was not understood is named, with its place. */
export const notAnalysed: Rule = {
  id: "not-analysed",
  summary: "A module, or a part of one, could not be analysed.",
  level: "note",

  *review({ module, hasContract, failure, gaps, withheld }) {
    if (failure) {
      const message = `${module ? `\`${module}\` is not analysed: ` : ""}${failure.cause}.`;
      yield {
        level: hasContract ? "error" : "note",
        subject: module,
        at: failure.span,
        message,
        help: failure.remedy ?? "",
        related: [],
      };
    }
    const [first, ...others] = gaps;
    if (gaps.length > 0) {
      const more = others.length > 0 ? ` (and ${others.length} more)` : "";
      yield {
        level: "note",
        subject: module,
        at: first.span,
        message: `\`${module}\` is partly analysed: ${first.cause}${more}.`,
        help: first.remedy ?? REMEDY,
        related: others.map(({ span, cause }) => ({ span, message: cause })),
      };
    }
    for (const { rule, subject, origin, gap } of withheld) {
      const diagnosis: Diagnosis = {
        level: origin.kind === "contract" ? "error" : "note",
        subject,
        at: gap?.span ?? origin.span,
        message: `${rule} is not decided for \`${subject}\` of \`${module}\`: ${gap?.cause ?? "its logic is too large to encode"}.`,
        help: gap?.remedy ?? "check a smaller set of parameters, or make the cause visible to the check.",
        related: [{ span: origin.span, message: `the check comes from ${origin.title}` }],
      };
      yield diagnosis;
    }
  },
};
