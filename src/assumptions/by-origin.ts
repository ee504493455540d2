// The assumptions that only some checks get. The surer the source of a check, the fewer guesses it may lean on.
import type { Origin } from "../contract/model.js";
import type { Assumption, Scope } from "./assumption.js";
import { noBusErrors } from "./bus-errors.js";
import { idleBackEnd, idleCommands, idleInputs } from "./idle-back-end.js";
import { pacedSenders } from "./paced-senders.js";

export type Assumes = (scope: Scope) => Assumption[];

/** For a valid or a payload that must be held. */
export function whileStalled({ kind }: Origin): Assumes {
  return (scope) => [...pacedSenders(scope), ...(kind === "guess" ? noBusErrors(scope) : [])];
}

/** For a response that must have a request. */
export function whileResponding({ kind }: Origin): Assumes {
  return (scope) => (kind === "contract" ? [] : idleBackEnd(scope));
}

/** For a child's demand. What only the parent's users can provoke is left to them, unless a contract has to say so. */
export function whileDriving({ kind }: Origin): Assumes {
  return (scope) => {
    const isWrapper = scope.hasUser && !scope.graph.top.contract.isWritten;
    return kind === "contract" && !isWrapper ? [] : idleCommands(scope);
  };
}

/** For something that must happen in the end. */
export function whileWaiting(isWritten: boolean): Assumes {
  return (scope) => (isWritten ? [] : idleInputs(scope));
}
