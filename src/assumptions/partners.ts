// Where a protocol or a naming convention leaves the other side free, the module gets the benefit of the doubt.
import type { Channel } from "../contract/model.js";
import { guess, type Statement } from "./assumption.js";
import { subjectOf } from "./subjects.js";

/** Whether a sender keeps its valid and payload until the handshake: by its protocol, by a guess, or not at all. */
export function holdOf(channel: Channel): Statement | boolean {
  const { hold, isHoldGuessed, origin, readyLatency, ready, valid, cancel, name } = channel;
  if (!hold && (origin.kind !== "guess" || readyLatency !== undefined)) return false;
  if (!ready) return true;
  if (hold && !isHoldGuessed) return cancel && !mayCancel(channel) ? neverAborted(channel) : true;
  const text = `the sender on \`${name}\` keeps \`${valid.name}\` and the payload until the handshake`;
  return guess("held", subjectOf(valid), text, valid.span);
}

/** Only a written contract lets the other side cancel. */
export function mayCancel({ cancel, origin }: Channel): boolean {
  return cancel !== undefined && origin.kind === "contract";
}

export function neverAborted({ name, valid }: Channel): Statement {
  return guess("no-abort", subjectOf(valid), `no transfer on \`${name}\` is aborted`, valid.span);
}

/** Set if only names say that a channel carries the responses to another. */
export function pairedByName({ origin, answers, valid }: Channel): Statement | undefined {
  if (origin.kind !== "guess" || answers.length === 0) return undefined;
  const text = `\`${valid.name}\` comes once for each request on \`${answers[0].name}\`, and in a later cycle`;
  return guess("response", subjectOf(valid), text, valid.span);
}

/** Set if only names say that a valid waits for its ready. */
export function readyBeforeValid({ origin, valid, ready, readyLatency }: Channel): Statement | undefined {
  if (origin.kind !== "guess" || !ready || readyLatency === undefined) return undefined;
  const when = readyLatency === 0 ? "while" : "after";
  return guess(
    "ready-first",
    subjectOf(valid),
    `\`${valid.name}\` is high only ${when} \`${ready.name}\` is`,
    valid.span,
  );
}

/** Set if only names say that a ready waits for its valid. */
export function validBeforeReady({ origin, valid, ready, readyNeedsValid }: Channel): Statement | undefined {
  if (origin.kind !== "guess" || !ready || !readyNeedsValid) return undefined;
  return guess(
    "valid-first",
    subjectOf(ready),
    `\`${ready.name}\` is high only while \`${valid.name}\` is`,
    ready.span,
  );
}
