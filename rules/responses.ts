import type { EventGraph } from "../src/events/event-graph.js";
import type { Pairing } from "../src/events/pairing.js";
import { grouped } from "../src/util/lists.js";

/** For each channel on which the module must respond, its pairings. Names alone never require a response. */
export function responsesOwed({ responses }: EventGraph): Pairing[][] {
  const owed = responses
    .map(({ pairing }) => pairing)
    .filter(
      ({ response: { isOurs, boundary, channel } }) => isOurs && boundary.isStrict && channel.origin.kind !== "guess",
    );
  return [...grouped(owed, ({ response }) => response).values()];
}
