import { whileResponding } from "../../src/assumptions/by-origin.js";
import { anyRequest } from "../triggers.js";
import type { Term } from "../../src/contract/model.js";
import type { ChannelEvents } from "../../src/events/channel-events.js";
import type { Pairing } from "../../src/events/pairing.js";
import { responsesOwed } from "../responses.js";
import { levelled } from "../culprits.js";
import type { Diagnosis, Evidence, Rule } from "../rule.js";
import { requirementOf, wavesOf } from "../wording.js";

/** Each response has a request of its own (Anvil's send and receive; AXI A3.3). */
export const responseUnrequested: Rule = {
  id: "response-unrequested",
  summary: "A response comes with no request outstanding: early, doubled or spurious.",
  level: "error",

  *portChecks({ graph }) {
    for (const pairings of responsesOwed(graph)) {
      const { name, origin } = pairings[0].response.channel;
      const faults = pairings.map((pairing) => ({
        subject: `${name} without ${pairing.request.channel.name}`,
        bad: pairing.isUnrequested,
        describe: (evidence: Evidence): Diagnosis => describe(pairing, evidence),
      }));
      yield {
        subject: name,
        origin,
        faults,
        isOneDefect: true,
        trigger: anyRequest(pairings),
        channel: pairings[0].response,
        assumes: whileResponding(origin),
      };
    }
  },
};

function describe(pairing: Pairing, evidence: Evidence): Diagnosis {
  const { request, response } = pairing;
  const { valid, origin, id } = response.channel;
  const found = levelled(response, valid, evidence);
  const isOther = evidence.run.holds(pairing.waiting(), evidence.last);
  const isAtOnce = !isOther && evidence.run.holds(request.completion, evidence.last);
  const lack = !isOther ? "is outstanding" : id ? "with its id has a response beat left" : "has a response beat left";
  const marksOf = ({ channel }: ChannelEvents): Term[] =>
    [channel.id, channel.len, channel.last].filter((term) => term !== undefined);
  return {
    ...found,
    subject: valid.name,
    label: "responds here",
    message: isAtOnce
      ? `\`${valid.name}\` is high in cycle ${evidence.last}, but the handshake of its request on \`${request.channel.name}\` only completes at the end of that cycle.`
      : `\`${valid.name}\` is high in cycle ${evidence.last}, while no request on \`${request.channel.name}\` ${lack}.`,
    help: `raise \`${valid.name}\` once for each transfer on \`${request.channel.name}\`, and only after it.`,
    related: [...found.related, requirementOf(origin, "a response must follow its request")],
    waves: [request, response].flatMap((events) => wavesOf(events, marksOf(events))),
  };
}
