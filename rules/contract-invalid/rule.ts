import type { Trigger } from "../../src/contract/model.js";
import { portLevelOf } from "../../src/contract/port-bits.js";
import { isOutside } from "../../src/contract/read-channel.js";
import type { Harness } from "../../src/harness/harness.js";
import { termsOf } from "../../src/events/window-events.js";
import { HIGH } from "../../src/netlist/logic.js";
import type { Diagnosis, Rule } from "../rule.js";

/** Assumptions that end every run just after an event hide its results. This many cycles are looked at. */
const LONGEST_COURSE = 16;

/** A contract that does not fit its module would pass for the wrong reason (Filament's well-formedness). */
export const contractInvalid: Rule = {
  id: "contract-invalid",
  summary: "A contract names what the module lacks, or assumes so much that its events cannot occur.",
  level: "error",

  *review({ problems }) {
    for (const { subject, span, cause, remedy } of problems)
      yield { level: "error", subject, at: span, message: `${cause}.`, help: remedy, related: [] };
  },

  *covers(harness) {
    const { contract, top, steps } = harness;
    if (!contract.isWritten) return;
    const assumes = contract.assumptions.length > 0;
    const triggers = [...contract.channels, ...contract.events].filter(({ origin }) => origin.kind === "contract");
    for (const trigger of triggers) {
      const isCertain = isUpToEnvironment(harness, trigger);
      // A plain input needs no search, which keeps the solver away from feed-forward pipelines.
      const isCompound = termsOf(trigger).some((term) => term && !portLevelOf(term.node));
      if (!assumes && !(isCertain && isCompound)) continue;
      const course = harness.schedules().find(({ events }) => events.event === trigger)?.reach ?? 0;
      yield {
        reached: steps.delayed(top.occurs(trigger), Math.min(course, LONGEST_COURSE)),
        isCertain,
        describe: (isAssumedAway): Diagnosis => (isAssumedAway ? assumedAway(harness, trigger) : neverTrue(trigger)),
      };
    }
    if (assumes && triggers.length === 0) yield { reached: HIGH, describe: (): Diagnosis => assumedAway(harness) };
  },
};

/** Only inputs decide it, so no parameter can have switched it off. */
function isUpToEnvironment({ module }: Harness, trigger: Trigger): boolean {
  const isParameter = (word: string): boolean => module.parameterNames.includes(word);
  const when = trigger.kind === "event" ? trigger.when : undefined;
  return when !== undefined && isOutside(when) && !when.name.split(/\W+/).some(isParameter);
}

function assumedAway({ contract, module }: Harness, trigger?: Trigger): Diagnosis {
  const [first, ...others] = contract.assumptions;
  const what = trigger
    ? `${trigger.kind} \`${trigger.name}\` can never ${trigger.kind === "event" ? "occur and reach its results" : "complete a handshake"}`
    : `\`${module.name}\` can never run`;
  return {
    level: "error",
    subject: trigger?.name ?? module.name,
    at: first.span,
    message: `${what} under this contract's assumptions, so its checks would pass vacuously.`,
    help: `weaken the assumptions${trigger ? `, or remove the ${trigger.kind}` : ""}.`,
    related: [
      ...others.map(({ span }) => ({ span, message: "this is assumed too" })),
      ...(trigger ? [{ span: trigger.origin.span, message: `the ${trigger.kind} is declared here` }] : []),
    ],
  };
}

function neverTrue(trigger: Trigger): Diagnosis {
  const { kind, name, origin } = trigger;
  return {
    level: "error",
    subject: name,
    at: termsOf(trigger).at(0)?.span ?? origin.span,
    message: `the condition of ${kind} \`${name}\` never holds after reset, so its checks would pass vacuously.`,
    help: `correct the condition, or remove the ${kind}.`,
    related: [],
  };
}
