// A TL-Verilog output that no channel describes often has a flag beside it, which tells when it means something.
import type { Term } from "../contract/model.js";
import { guess, type Statement } from "./assumption.js";
import { subjectOf } from "./subjects.js";

export function readOnlyUnder(output: Term, flags: readonly Term[]): Statement {
  const names = flags.map(({ name }) => `\`${name}\``).join(" and ");
  const text = `\`${output.name}\` is read only while ${names} ${flags.length > 1 ? "are" : "is"} asserted`;
  return guess("qualified", subjectOf(output), text, output.span);
}
