// One call of a built-in macro: its arguments, and the ways to answer it.
import type { Origin } from "../expansion.js";
import { evaluate } from "./arithmetic.js";
import { keyOf, PREFIX } from "./definitions.js";
import type { Output } from "./output.js";
import type { Processor } from "./processor.js";
import { Text } from "./text.js";

export type Builtin = (call: Call) => void;

const DEFINING = /(?:\b|_)(?:define|pushdef|def|var|set|macro|increment|decrement)\(\s*(?:\[')?(\w+)/g;

export class Call {
  constructor(
    readonly processor: Processor,
    /** As it was written, with its prefix. */
    readonly word: string,
    readonly list: Text[],
    readonly origin: Origin,
    readonly output: Output,
  ) {}

  text(index: number): Text {
    return this.list[index] ?? Text.EMPTY;
  }

  value(index: number): string {
    return this.text(index).value.trim();
  }

  /** The key of the macro that an argument names. Only M4's own macros take a name without a prefix as it is. */
  key(index: number, isPrefixImplied = true): string {
    const name = this.value(index);
    return isPrefixImplied && !PREFIX.test(name) ? name : keyOf(name);
  }

  computed(value: string | number): Text {
    return Text.computed(String(value), this.origin);
  }

  write(value: Text | string | number): void {
    this.output.builder.add(value instanceof Text ? value : this.computed(value));
  }

  expand(text: Text): void {
    this.processor.scan(text, this.output);
  }

  /** Expands an argument that is text or an indented `\TLV` block. */
  expandArm(index: number): void {
    const { blockCalls } = this.processor;
    const block = blockCalls.blockNamed(this.value(index));
    if (block) blockCalls.expand(block, this);
    else this.expand(this.text(index));
  }

  /** Answers with an unknown, and returns true, if one of these arguments holds one. */
  failsOn(...indices: number[]): boolean {
    const value = indices.map((index) => this.value(index)).join(" ");
    const isUnknown = this.processor.unknowns.within(value) !== undefined;
    if (isUnknown) this.giveUp(this.markFor(value));
    return isUnknown;
  }

  /** An argument's value as an expression. If it has none, the call is answered with an unknown. */
  number(index: number): number | undefined {
    const value = evaluate(this.value(index));
    if (value === undefined) this.giveUp(this.markFor(this.value(index)));
    return value;
  }

  /** A mark for what cannot be computed from `value`; if that holds an unknown, its cause carries over. */
  markFor(value: string): Text {
    const inner = this.processor.unknowns.within(value);
    if (!inner) return this.mark(`\`${this.word}\` cannot compute \`${value.replace(/\s+/g, " ").slice(0, 60)}\``);
    const { cause, remedy, span } = inner;
    return this.processor.unknowns.mark({ cause, remedy, span }, this.origin, this.argumentText);
  }

  mark(cause: string, remedy?: string): Text {
    return this.processor.unknowns.mark({ cause, remedy, span: this.origin.span }, this.origin, this.argumentText);
  }

  /** Answers with the mark. What the arguments would have defined, had they been expanded, is unknown from here on. */
  giveUp(mark: Text): void {
    for (const [, name] of this.argumentText.matchAll(DEFINING))
      this.processor.definitions.set(name.replace(PREFIX, ""), { kind: "variable", body: mark });
    this.write(mark);
  }

  private get argumentText(): string {
    return this.list.map((argument) => this.processor.spelledOut(argument.value)).join(", ");
  }
}
