// Names and source text stay text in a hover, whatever characters they hold.
import type { Span } from "../source/source-file.js";

export function code(text: string): string {
  const flat = text.replace(/\s+/g, " ");
  const longest = (flat.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const [fence, margin] = ["`".repeat(longest + 1), longest > 0 ? " " : ""];
  return fence + margin + flat + margin + fence;
}

export function plain(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[\\`*_[\]<>&~$]/g, "\\$&");
}

/** A message, whose names stand in backticks. */
export function prose(text: string): string {
  return text
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 === 1 ? code(part) : plain(part)))
    .join("");
}

/** A heading line, and a list of facts below it. */
export function section(heading: string, facts: readonly string[]): string {
  return [heading, "", ...facts.map((fact) => `- ${fact}`)].join("\n");
}

/** What a hover says, and of which text. */
export interface Description {
  span: Span;
  sections: string[];
}
