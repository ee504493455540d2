// Limits that keep runaway macros and includes from hanging a commit. They count work, never time.

export const MAX_TOKENS = 5_000_000;
const MAX_INCLUDE_DEPTH = 64;
const MAX_INCLUDES = 5_000;
const MAX_TOKENS_BEFORE_INCLUDE = 3_000_000;
const MAX_MACRO_DEPTH = 128;
const MAX_CALL_CHARACTERS = 2_000_000;
const MAX_FILE_CHARACTERS = 8_000_000;
/** What a call may still produce once its file's allowance is spent, so that ordinary definitions go on working. */
const MIN_CALL_CHARACTERS = 1_000;
/** Makes empty expansions count too. */
const CHARACTERS_PER_EXPANSION = 16;

export class LimitReached extends Error {
  constructor(
    readonly by: "macro" | "include",
    cause: string,
    readonly remedy: string,
  ) {
    super(cause);
  }
}

export class Limits {
  private includes = 0;
  private spent = 0;
  private callStart = 0;
  private callAllowance = 0;
  private outermostMacro = "";

  beginOutermostCall(macro: string): void {
    this.outermostMacro = macro;
    this.callStart = this.spent;
    this.callAllowance = Math.max(MIN_CALL_CHARACTERS, Math.min(MAX_CALL_CHARACTERS, MAX_FILE_CHARACTERS - this.spent));
  }

  chargeExpansion(length: number, depth: number): void {
    const macro = `the macro \`${this.outermostMacro}\``;
    if (depth > MAX_MACRO_DEPTH) {
      const cause = `${macro} expands more than ${MAX_MACRO_DEPTH} levels deep`;
      throw new LimitReached("macro", cause, "look for a macro that calls itself");
    }
    const spent = this.spent + length + CHARACTERS_PER_EXPANSION;
    if (spent - this.callStart > this.callAllowance) {
      const cause =
        this.callAllowance === MAX_CALL_CHARACTERS
          ? `${macro} expands to more than ${MAX_CALL_CHARACTERS} characters`
          : `${macro} takes this file's expansions beyond ${MAX_FILE_CHARACTERS} characters`;
      throw new LimitReached("macro", cause, "look for macros that repeat each other, or use a generate loop");
    }
    this.spent = spent;
  }

  chargeInclude(name: string, depth: number, tokens: number): void {
    const remedy = "look for a file that includes itself, and give it an include guard";
    if (depth > MAX_INCLUDE_DEPTH) {
      throw new LimitReached("include", `includes nest more than ${MAX_INCLUDE_DEPTH} deep at "${name}"`, remedy);
    }
    // The file's own includes are bounded by its length, and must go on working after a runaway.
    if (depth === 1) return;
    if (++this.includes > MAX_INCLUDES) {
      throw new LimitReached("include", `including "${name}" makes more than ${MAX_INCLUDES} includes`, remedy);
    }
    if (tokens > MAX_TOKENS_BEFORE_INCLUDE) {
      throw new LimitReached(
        "include",
        `includes make more than ${MAX_TOKENS_BEFORE_INCLUDE} tokens at "${name}"`,
        remedy,
      );
    }
  }
}
