import type { Gap } from "../../netlist/module.js";
import type { Span } from "../../source/source-file.js";

/** Thrown where elaboration cannot go on. The nearest statement or item catches it and makes what it drives opaque. */
export class Unmodelled extends Error {
  readonly gap: Gap;

  constructor(cause: string, span: Span, remedy?: string) {
    super(cause);
    this.gap = { cause, span, remedy };
  }
}

export function unsupported(what: string, span: Span): Unmodelled {
  return new Unmodelled(`${what} is not modelled`, span);
}

export function needsSimulator(what: string, span: Span): Unmodelled {
  const refusal = unsupported(what, span);
  refusal.gap.needsSimulator = true;
  return refusal;
}

/** To throw again what was caught, or noted earlier. */
export function blockedBy({ cause, span, remedy }: Gap): Unmodelled {
  return new Unmodelled(cause, span, remedy);
}

/** The result of `work`, or of `otherwise` if it meets something that is not modelled. */
export function attempt<Result>(work: () => Result, otherwise: (gap: Gap) => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof Unmodelled) return otherwise(error.gap);
    throw error;
  }
}

/** The result of `work`, or undefined if it meets something that is not modelled. */
export function ifModelled<Result>(work: () => Result): Result | undefined {
  return attempt<Result | undefined>(work, () => undefined);
}

/** Runs `work` on first use, and remembers its result or its failure. */
export function lazily<Result>(name: string, span: Span, work: () => Result): () => Result {
  let outcome: { result: Result } | Unmodelled | "running" | undefined;
  return () => {
    if (outcome === "running") throw new Unmodelled(`\`${name}\` is defined in terms of itself`, span);
    if (!outcome) {
      outcome = "running";
      try {
        outcome = { result: work() };
      } catch (error) {
        outcome = error instanceof Unmodelled ? error : undefined;
        throw error;
      }
    }
    if (outcome instanceof Unmodelled) throw outcome;
    return outcome.result;
  };
}
