// The conditions that a contract, a module's assertions, or the model of a protocol put on the environment.
import type { Channel, Condition, Term } from "../contract/model.js";
import { portBitsIn } from "../contract/port-bits.js";
import type { Boundary } from "../events/boundary.js";
import { guess, type Statement } from "./assumption.js";
import { subjectOf } from "./subjects.js";

export function written(kind: "assume" | "legal" | "assertion", term: Term, suffix = ""): Statement {
  return { kind, subject: subjectOf(term), text: `\`${term.name}\` holds${suffix}`, span: term.span, isGuessed: false };
}

/** With `channel`, it is a `legal` of that one. Nothing for a rule of a protocol, which is a part of the contract. */
export function statementOf(condition: Condition, channel?: Channel): Statement | undefined {
  const { source, simplification, span } = condition;
  if (simplification) return guess("simplified", subjectOf(condition), simplification, span);
  if (source === "protocol") return undefined;
  return channel
    ? written("legal", condition, ` while \`${channel.valid.name}\` is high`)
    : written("assume", condition);
}

/** A bus's condition on ports that are all the module's own would be a check, and is left out. */
export function conditionsOnEnvironment(top: Boundary): Condition[] {
  const { assumptions, isWritten } = top.contract;
  return assumptions.filter(({ node }) => isWritten || portBitsIn(node).some((bits) => top.isTheirs(bits)));
}
