// Ports that are named like a part of a channel, and that a contract or their use takes out of it.
import type { Contract, Term } from "../contract/model.js";
import { textOf } from "../source/source-file.js";
import { guess, type Exemption } from "./assumption.js";
import type { Exemptions } from "./ledger.js";
import { subjectOf } from "./subjects.js";

const OF_A_PAYLOAD = ["value-unstable", "outside-lifetime"];

export function leftOutOf({ waived, channels }: Contract): Exemption[] {
  return [
    ...waived.map((waiver): Exemption => ({
      ...waiver,
      kind: "waived",
      isGuessed: false,
      rules: ["valid-dropped", ...OF_A_PAYLOAD],
    })),
    ...channels.flatMap(({ excluded, name }) =>
      excluded.map(({ port, reason }) => ({
        ...guess("not-payload", subjectOf(port), `\`${port.name}\` is no payload of \`${name}\`: ${reason}`, port.span),
        rules: OF_A_PAYLOAD,
      })),
    ),
  ];
}

/** A contract's pattern such as `out_*` may well take in a result that is tied off. */
export function mayBeTiedOff(exemptions: Exemptions, result: Term): boolean {
  const text = `only a pattern makes \`${result.name}\` a result, so it need not depend on its event`;
  return (
    /[*?]/.test(textOf(result.span)) &&
    exemptions.grant(guess("tied-off", subjectOf(result), text, result.span), "latency-mismatch")
  );
}
