// What a module is granted between power-up and its first plain use.
import type { Origin } from "../contract/model.js";
import type { Boundary } from "../events/boundary.js";
import { HIGH } from "../netlist/logic.js";
import type { Node } from "../netlist/node.js";
import { guess, type Assumption, type Scope } from "./assumption.js";
import { idleInputs } from "./idle-back-end.js";
import { subjectOf } from "./subjects.js";

/** Pipelines are often flushed by a long reset, and not reset themselves. */
export const LONG_RESET_CYCLES = 256;

export function longReset({ contract, site }: Boundary): Assumption {
  const { name, span } = contract.resets.at(0)?.port ?? site.module;
  return guess("long-reset", name, `\`${name}\` is held for ${LONG_RESET_CYCLES} cycles, with the inputs idle`, span);
}

/** Names alone do not tell whether a module must be set up before it is used, as a fetch unit is by its first branch. */
export function needsNoSetUp(scope: Scope, { kind }: Origin): Node {
  const { graph, ledger } = scope;
  const { logic, steps, contract } = graph.top;
  const responses =
    contract.inactive.length > 0 ? graph.incoming.filter(({ channel }) => channel.answers.length > 0) : [];
  const afterResponses = responses.map(({ isValid, channel: { valid } }) => {
    const text = `the module is set up before the first response on \`${valid.name}\``;
    return ledger.under(guess("set-up", subjectOf(valid), text, valid.span), steps.ever(isValid));
  });
  const inUse = (kind === "contract" ? [] : idleInputs(scope)).map(({ holds = HIGH, subject, span, text }) =>
    ledger.under(guess("set-up", subject, `${text} in the first cycles after reset`, span), logic.not(holds)),
  );
  return logic.not(logic.any([...afterResponses, ...inUse]));
}
