import type { EventGraph } from "../src/events/event-graph.js";
import type { Pairing } from "../src/events/pairing.js";

/** For each channel on which the module must answer, its pairings. Names alone never make that a duty. */
export function answeredByUs({ sent }: EventGraph): Pairing[][] {
  return sent
    .filter(({ boundary, channel }) => boundary.isStrict && channel.origin.kind !== "guess")
    .map(({ asAnswer }) => asAnswer)
    .filter((pairings) => pairings.length > 0);
}
