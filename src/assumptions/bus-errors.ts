// Names alone do not tell what a module owes on its other channels once a response has reported an error.
import { isNamedError } from "../contract/port-names.js";
import { onceFor } from "../util/once.js";
import { guess, type Assumption, type Scope } from "./assumption.js";
import { choosing, subjectOf } from "./subjects.js";

export const noBusErrors = onceFor(({ graph: { top, incoming } }: Scope): Assumption[] =>
  incoming
    .filter(({ channel }) => channel.answers.length > 0 && channel.origin.kind !== "contract")
    .flatMap(({ channel, isValid }) =>
      channel.data
        .filter(({ name, node }) => node.width === 1 && isNamedError(name))
        .map((flag) => ({
          ...guess("no-error", subjectOf(flag), `\`${flag.name}\` is low in each response`, flag.span),
          holds: top.logic.not(top.logic.and(isValid, top.linked(flag))),
          bearsOn: choosing(top.linked(flag)),
        })),
    ),
);
