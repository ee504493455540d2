import { anyValid } from "../triggers.js";
import type { Term } from "../../src/contract/model.js";
import type { ChannelEvents } from "../../src/events/channel-events.js";
import type { Harness } from "../../src/harness/harness.js";
import { once } from "../../src/util/once.js";
import { standstill } from "./standstill.js";
import { HIGH, LOW } from "../../src/netlist/logic.js";
import { RESETTING, type Node } from "../../src/netlist/node.js";
import { Poison } from "../../src/harness/poison.js";
import { withinCycle } from "../../src/netlist/twin.js";
import { culpritOf, pathOf } from "../culprits.js";
import { latestBefore } from "../history.js";
import type { Diagnosis, Evidence, Fault, Rule } from "../rule.js";
import { requirementOf, levelOf, wavesOf } from "../wording.js";

/** A receiver may wait for valid, so a sender may not wait for ready (AXI A3.2.1). */
export const validWaitsForReady: Rule = {
  id: "valid-waits-for-ready",
  summary: "Valid or its data depends on its own ready, in the same cycle or by waiting for it.",
  level: "error",

  *checks(harness) {
    for (const events of harness.graph.outgoing) {
      const { channel } = events;
      const choice = channel.ready && harness.environment.choices.get(channel.ready);
      if (!choice || channel.readyNeedsValid || channel.dependsOnReady === "any") continue;
      const { valid, data, origin } = channel;
      const terms = [valid, ...data];
      const faults = followers(harness, events, choice, terms);
      yield { subject: valid.name, signals: namesOf(terms), origin, faults, trigger: anyValid([events]) };
      if (channel.dependsOnReady === "never")
        yield { subject: valid.name, origin, faults: [waiting(harness, events, choice)], trigger: anyValid([events]) };
    }
  },
};

const MOST_NAMES = 4;

/** The payloads tell the result of the same-cycle check from that of the wait, which is about valid alone. */
function namesOf(terms: readonly Term[]): string[] {
  const names = terms.map(({ name }) => name);
  if (names.length <= MOST_NAMES) return names;
  return [...names.slice(0, MOST_NAMES - 1), `${names.length - MOST_NAMES + 1} more`];
}

/** Valid, or a payload, is not the same under both levels of ready in one cycle. */
function followers(harness: Harness, events: ChannelEvents, choice: Node, terms: Term[]): Fault[] {
  const { logic } = harness;
  const { valid, ready, origin } = events.channel;
  const flipped = withinCycle(logic, choice, logic.not(choice));
  return terms.map((term) => {
    const value = harness.top.linked(term);
    const matters = logic.all(
      events.time.tick,
      logic.not(events.ready),
      term === valid ? HIGH : logic.and(events.isValid, flipped(events.isValid)),
    );
    return {
      bad: () => logic.and(matters, logic.differ(value, flipped(value))),
      symptom: ({ last }) => ({
        kind: "differs",
        otherRun: (node, cycle) => (cycle === last ? flipped(node) : node),
        use: (monitor) => ({
          value: monitor.top.linked(term),
          matters: term === valid ? HIGH : monitor.channel(events).isValid,
        }),
      }),
      describe({ blame, last }): Diagnosis {
        const cause = blame.divergence(harness.top.site, term.node, last, (node) => flipped(node));
        const culprit = culpritOf(cause);
        const path = pathOf(cause, culprit);
        return {
          ...path,
          level: levelOf(origin),
          subject: term.name,
          at: culprit?.span ?? term.span,
          label: `depends on \`${ready?.name}\` here`,
          message: `\`${term.name}\` depends on \`${ready?.name}\` combinationally: in cycle ${last} it would have another value if \`${ready?.name}\` were high.`,
          help: `compute \`${term.name}\` without \`${ready?.name}\`, and use \`${ready?.name}\` only to advance after a handshake.`,
          related: [
            ...path.related,
            requirementOf(origin, `${term === valid ? "valid" : "the data"} must not depend on ready`),
          ],
          waves: [
            ...wavesOf(events, term === valid ? [] : [term]),
            { name: `${term.name} if ready`, node: logic.mux(events.ready, value, flipped(value)) },
          ],
        };
      },
    };
  });
}

/** The module stands still with valid low, and only a rising ready raises it. */
function waiting(harness: Harness, events: ChannelEvents, choice: Node): Fault {
  const { logic, steps } = harness;
  const { isValid } = events;
  const readyWithoutValid = new Poison(logic, (node) =>
    node === choice ? logic.not(logic.or(isValid, RESETTING)) : undefined,
  );
  let stuck = LOW;
  const build = (): Node => {
    const { isStill, inputsRepeat } = standstill(harness, isValid, choice);
    const othersReady = logic.all(
      ...harness.graph.outgoing.filter((other) => other !== events).map((other) => other.ready),
    );
    stuck = logic.all(logic.not(isValid), logic.not(events.ready), othersReady, isStill);
    const woken = steps.state(1, (self) =>
      logic.all(logic.or(self, steps.previous(stuck)), events.ready, logic.not(isValid), inputsRepeat),
    );
    return logic.all(woken, inputsRepeat, isValid);
  };
  return {
    possible: readyWithoutValid.mayReach(isValid),
    bad: once(build),
    describe: (evidence) => describeWaiting(harness, events, latestBefore(stuck, evidence), evidence),
    symptom: (evidence) => ({
      kind: "waits",
      loop: { from: latestBefore(stuck, evidence), to: latestBefore(stuck, evidence) },
      waiting: (monitor) => monitor.logic.not(monitor.channel(events).isValid),
      until: (monitor) => monitor.channel(events).isValid,
    }),
  };
}

function describeWaiting({ top }: Harness, events: ChannelEvents, still: number, { blame, last }: Evidence): Diagnosis {
  const { valid, ready, origin } = events.channel;
  const cause = blame.change(top.site, valid.node, last);
  const culprit = culpritOf(cause);
  const path = pathOf(cause, culprit);
  return {
    ...path,
    level: levelOf(origin),
    subject: valid.name,
    at: culprit?.span ?? valid.span,
    label: `reached only after \`${ready?.name}\` has been high`,
    message:
      `\`${valid.name}\` rises in cycle ${last} only because \`${ready?.name}\` did in cycle ${still + 1}. ` +
      `Until then no register behind it changes: a receiver that waits for valid would repeat cycle ${still} forever.`,
    help: `advance when \`${ready?.name}\` is high or \`${valid.name}\` is low.`,
    related: [...path.related, requirementOf(origin, "valid must not wait for ready")],
    window: { from: still, label: "waits for ready" },
    waves: wavesOf(events),
  };
}
