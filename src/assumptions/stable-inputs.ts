// Selects, modes and flushes are rarely meant to change during a transfer. Any value is tried, whatever the name.
import type { PortBits, Term } from "../contract/model.js";
import { guess, type Statement } from "./assumption.js";
import { nameOfPortBits, subjectOf } from "./subjects.js";

/** For an input that no channel, window or event describes. */
export function stableInput(bits: PortBits): Statement {
  return guess("stable", bits.port.name, `\`${nameOfPortBits(bits)}\` never changes`, bits.port.span);
}

/** For a port that a contract calls `stable`. */
export function stableByContract(port: Term): Statement {
  const text = `\`${port.name}\` never changes`;
  return { kind: "stable", subject: subjectOf(port), text, span: port.span, isGuessed: false };
}
