// Ports that are named like a part of a channel, and that a contract or their use takes out of it.
import type { Contract } from "../contract/model.js";
import { guess, type Exemption } from "./assumption.js";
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
