// What the names of macros stand for at one point of a file.
import type { Span } from "../../source/source-file.js";
import type { Text } from "./text.js";

/** `\TLV name(…)`, called as `m4+name(…)`. Its body starts with a line break, and is one level deep. */
export interface BlockMacro {
  name: string;
  span: Span;
  parameters: string[];
  body: Text;
  isShipped: boolean;
  /** An indented `\TLV` argument, which belongs to the text that it was written in. */
  isArgument?: boolean;
}

export interface TextMacro {
  /** A variable's value is used as it is; a macro's is expanded again; a function's arguments become variables. */
  kind: "variable" | "macro" | "function";
  body: Text;
  parameters?: string[];
}

export const PREFIX = /^(?:m[45]|M[45])_/;

/** Files mix `m4_`, `M4_` and `m5_`, so a name is kept without them. One that never had any is kept apart. */
export function keyOf(word: string): string {
  return PREFIX.test(word) ? word.slice(3) : ` ${word}`;
}

interface Stack {
  top: TextMacro;
  below: Stack | undefined;
}

export class Definitions {
  /** Whether some macro's name has no prefix, so that every word must be looked up. */
  hasBareNames = false;
  /** Something that was not read may have defined any name. */
  isIncomplete = false;

  constructor(
    private readonly stacks = new Map<string, Stack>(),
    readonly blocks = new Map<string, BlockMacro>(),
  ) {}

  get(key: string): TextMacro | undefined {
    return this.stacks.get(key)?.top;
  }

  set(key: string, macro: TextMacro): void {
    this.pop(key);
    this.push(key, macro);
  }

  push(key: string, macro: TextMacro): void {
    this.hasBareNames ||= key.startsWith(" ");
    this.stacks.set(key, { top: macro, below: this.stacks.get(key) });
  }

  pop(key: string): void {
    const below = this.stacks.get(key)?.below;
    if (below) this.stacks.set(key, below);
    else this.stacks.delete(key);
  }

  copy(): Definitions {
    const copy = new Definitions(new Map(this.stacks), new Map(this.blocks));
    copy.hasBareNames = this.hasBareNames;
    copy.isIncomplete = this.isIncomplete;
    return copy;
  }
}
