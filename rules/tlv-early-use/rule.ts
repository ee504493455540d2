import type { Rule } from "../rule.js";
import { callsOf } from "../tlv-wording.js";

/** A reference needs `use stage + alignment - assigned stage` flops, and there cannot be fewer than none. */
export const tlvEarlyUse: Rule = {
  id: "tlv-early-use",
  summary: "A pipesignal is used in an earlier stage than it is assigned.",
  level: "error",

  *review({ flaws = [] }) {
    for (const flaw of flaws) {
      if (flaw.kind !== "early") continue;
      const { at, name, signal, written, mended, alignment, usedIn, assignedIn, assignment, isCondition } = flaw;
      const use =
        alignment === 0 ? `used in @${usedIn}` : `\`${written}\` in @${usedIn} needs it in @${usedIn + alignment}`;
      const canAlign = !isCondition && !at.isShipped;
      const ending = canAlign
        ? `; did you mean \`${mended}\`?`
        : isCondition
          ? ", as a when condition."
          : ", by this macro.";
      const move = `assign it in @${usedIn + alignment} or earlier, or move ${at.isShipped ? "the macro" : "the use"} to @${assignedIn - alignment}.`;
      yield {
        level: "error",
        subject: name,
        at: at.span,
        label: `\`${name}\` does not exist yet`,
        message: `\`${name}\` is assigned in @${assignedIn} and ${use}${ending}`,
        help: canAlign ? `\`${mended}\` reads an earlier transaction's value. For this one's, ${move}` : move,
        related: [
          { span: assignment.span, message: `\`${signal}\` is assigned here, in @${assignedIn}` },
          ...callsOf(at),
        ],
      };
    }
  },
};
