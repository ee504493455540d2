import type { Delay } from "../../src/events/path-delays.js";
import type { Rule } from "../rule.js";
import { listed } from "../wording.js";

const MOST_NAMED = 3;

/** Spade makes a pipeline's depth part of its type, so that a change shows at each use. Here it shows in the commit. */
export const latencyChanged: Rule = {
  id: "latency-changed",
  summary: "The change under review alters a latency, and no contract changes with it.",
  level: "warning",

  *review({ module, latencyChanges = [] }) {
    for (const { outputs, input, before, after, users } of latencyChanges) {
      const [{ name, span }, ...others] = outputs;
      const unit = after.max === 1 ? "cycle" : "cycles";
      const instances = users.map((user) => `${user.module}.${user.instance}`);
      const sentences = [
        `This commit moves \`${name}\` from ${counted(before)} to ${counted(after)} ${unit} after \`${input.name}\`.`,
        others.length > 0
          ? `It moves ${listed(
              others.map((other) => other.name),
              MOST_NAMED,
            )} likewise.`
          : "",
        users.length > 0 ? `\`${module}\` is used by ${listed(instances, MOST_NAMED)}.` : "",
      ];
      yield {
        level: "warning",
        subject: name,
        at: span,
        label: `now ${counted(after)} ${unit} after \`${input.name}\``,
        message: sentences.filter(Boolean).join(" "),
        help: `see that each user expects the new latency, and state it in a contract: \`hdltiming infer ${span.file.path}\` drafts one.`,
        related: users.map((user) => ({
          span: user.span,
          message: `\`${user.module}\` uses it as \`${user.instance}\``,
        })),
      };
    }
  },
};

function counted({ min, max }: Delay): string {
  return min === max ? String(min) : `${min}–${max}`;
}
