// Tells the references in a piece of Verilog from the text around them.
import { UNKNOWN_MARK } from "./expansion.js";
import type { Code, Reference, Stretch } from "./model.js";

const MARK = `${UNKNOWN_MARK}\\d+${UNKNOWN_MARK}`;
const NAME = `(?:[A-Za-z_]|${MARK})(?:\\w|${MARK})*`;
const STEP = new RegExp(`[/|]${NAME}`, "y");
const ALIGNMENT = new RegExp(`(>>|<<|<>)([+-]?\\d+|-?${MARK})`, "y");
/** With a parenthesis after it, it is a system function that lacks its backslash. */
const SIGNAL = new RegExp(`(\\$\\$?)(${NAME})(?![\\w(])`, "y");
const UNKNOWN = new RegExp(MARK, "y");
const MAKERCHIP_COUNTER = /\*top\.cyc_cnt\b(?!\[)/y;
const REPLICA = /#([A-Za-z_]\w*)/y;
const FIELD = /\.[A-Za-z_]\w*/y;
const STRING = /"(?:[^"\\\n]|\\.)*"/y;
const SPECIAL = new RegExp(`["\\\\#*$/|<>${UNKNOWN_MARK}]`);
const OPERAND_END = /[\w)\]}]/;
/** Far deeper than indices nest in any design. */
const MOST_NESTING = 64;

export class CodeReader {
  constructor(private readonly text: string) {}

  /** In a `block`, a `*signal` may follow a keyword or a condition. In an expression, that would be a product. */
  read({ start, end }: Stretch, isBlock = false, depth = 0): Code {
    const { text } = this;
    const code: Code = [];
    let from = start;
    const flush = (to: number, next: number): number => {
      if (to > from) code.push({ kind: "text", start: from, end: to });
      return (from = next);
    };
    for (let at = start; at < end;) {
      const character = text[at];
      if (!SPECIAL.test(character)) at++;
      else if (character === '"') at += this.match(STRING, at)?.[0].length ?? 1;
      else if (character === "\\") at = flush(at, at + 1) + 1;
      else if (this.match(MAKERCHIP_COUNTER, at)) {
        const counter = { start: at, end: MAKERCHIP_COUNTER.lastIndex };
        at = flush(counter.start, counter.end);
        code.push({ kind: "counter", ...counter });
      } else if (character === "*") at = this.isVerilogSignal(at, start, isBlock) ? flush(at, at + 1) : at + 1;
      else {
        const part = depth < MOST_NESTING ? this.partAt(at, end, depth) : undefined;
        at = part ? flush(at, part.end) : at + 1;
        if (part) code.push(part);
      }
    }
    flush(end, end);
    return code;
  }

  /** The first place outside brackets and strings at which `isWanted` holds. */
  find({ start, end }: Stretch, isWanted: (at: number) => boolean): number | undefined {
    for (let at = start, depth = 0; at < end; at++) {
      const character = this.text[at];
      if (depth === 0 && isWanted(at)) return at;
      if (character === '"') at += (this.match(STRING, at)?.[0].length ?? 1) - 1;
      else if ("([{".includes(character)) depth++;
      else if (")]}".includes(character)) depth = Math.max(0, depth - 1);
    }
    return undefined;
  }

  /** The colon of `high:low`, which is not that of a conditional. */
  colonIn(stretch: Stretch): number | undefined {
    const { text } = this;
    let conditionals = 0;
    return this.find(stretch, (at) => {
      if (text[at] === "?") conditionals++;
      return text[at] === ":" && !/[:\\]/.test(text[at - 1]) && text[at + 1] !== ":" && conditionals-- === 0;
    });
  }

  private partAt(start: number, end: number, depth: number): Code[number] | undefined {
    const replica = this.match(REPLICA, start);
    if (replica) return { kind: "replica", name: replica[1], start, end: start + replica[0].length };
    const unknown = this.match(UNKNOWN, start);
    return unknown ? { kind: "unknown", start, end: start + unknown[0].length } : this.referenceAt(start, end, depth);
  }

  private referenceAt(start: number, end: number, depth: number): Reference | undefined {
    const { text } = this;
    let at = start;
    const take = (pattern: RegExp): RegExpExecArray | null => {
      const found = this.match(pattern, at);
      at += found?.[0].length ?? 0;
      return found;
    };
    const bracketed = (): Stretch | undefined => {
      const close = text[at] === "[" ? this.find({ start: at + 1, end }, (each) => text[each] === "]") : undefined;
      if (close === undefined) return undefined;
      const inside = { start: at + 1, end: close };
      at = close + 1;
      return inside;
    };
    const inner = (stretch: Stretch): Code => this.read(stretch, false, depth + 1);

    const steps: { name: string; index?: Stretch }[] = [];
    for (let step = take(STEP); step; step = take(STEP)) steps.push({ name: step[0], index: bracketed() });
    const alignedAt = at;
    const shift = take(ALIGNMENT);
    const aligned = { start: alignedAt, end: at };
    const signal = take(SIGNAL);
    if (!signal || at > end) return undefined;
    const range = bracketed();
    const suffixStart = at;
    for (let before = -1; before !== at;) {
      before = at;
      if (text.startsWith("\\[", at)) at++;
      if (!bracketed() && !take(FIELD)) at = before;
    }
    return {
      kind: "reference",
      start,
      end: at,
      path: steps.map(({ name, index }) => ({
        name,
        index: index && (text.slice(index.start, index.end).trim() === "*" ? "*" : inner(index)),
      })),
      alignment: shift ? (shift[1] === "<<" ? 0 - Number(shift[2]) : Number(shift[2])) : undefined,
      aligned,
      name: signal[2],
      isAssigned: signal[1] === "$$",
      range: range && inner(range),
      suffix: inner({ start: suffixStart, end: at }),
      isUnknown: [...steps.map(({ name }) => name), shift?.[0], signal[2]].join().includes(UNKNOWN_MARK),
    };
  }

  private isVerilogSignal(at: number, start: number, isBlock: boolean): boolean {
    const { text } = this;
    if (!/[A-Za-z_]/.test(text.charAt(at + 1))) return false;
    let before = at - 1;
    if (before >= start && text[before] === "*") return false;
    while (!isBlock && before >= start && /\s/.test(text[before])) before--;
    return before < start || !OPERAND_END.test(text[before]);
  }

  private match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.text);
  }
}
