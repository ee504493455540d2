import type { Harness } from "../src/harness/harness.js";
import type { Pairing } from "../src/events/pairing.js";

/** For each channel on which the module must answer, its pairings. Names alone never make that a duty. */
export function responsesOwed({ sent }: Harness): Pairing[][] {
  return sent
    .filter(({ boundary, channel }) => boundary.isStrict && channel.origin.kind !== "guess")
    .map(({ asResponse }) => asResponse)
    .filter((pairings) => pairings.length > 0);
}
