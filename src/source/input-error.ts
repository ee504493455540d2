import type { Span } from "./source-file.js";

/** Bad usage, or a config or contract that does not load: the run ends with exit status 2. */
export class InputError extends Error {
  constructor(
    cause: string,
    readonly remedy: string,
    readonly at?: Span,
  ) {
    super(cause);
  }
}

/** Undefined where the work meets bad input, for callers that can do without its result. */
export function unlessUnusable<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
