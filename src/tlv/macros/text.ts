// Text that remembers where each part of it was written.
import type { SourceFile } from "../../source/source-file.js";
import type { Origin } from "../expansion.js";

/** From offset `at` to the next run. An exact run is a copy of the file from the start of its span on. */
interface Run {
  at: number;
  origin: Origin;
  /** How far into the origin's span the run starts; undefined if it is computed, and stands for the whole span. */
  offset: number | undefined;
}

export class Text {
  static readonly EMPTY = new Text("", []);

  constructor(
    readonly value: string,
    readonly runs: readonly Run[],
  ) {}

  static ofFile(file: SourceFile, value: string, isShipped: boolean): Text {
    const origin = { span: { file, start: 0, end: value.length }, calls: [], isShipped };
    return new Text(value, [{ at: 0, origin, offset: 0 }]);
  }

  static computed(value: string, origin: Origin): Text {
    return new Text(value, [{ at: 0, origin, offset: undefined }]);
  }

  slice(start: number, end = this.value.length): Text {
    return new TextBuilder().add(this, start, end).build();
  }

  trim(): Text {
    const end = this.value.trimEnd().length;
    const start = this.value.length - this.value.trimStart().length;
    return start === 0 && end === this.value.length ? this : this.slice(start, end);
  }

  /** Replaces each match of a global pattern. A string stands where the match stood; undefined keeps the match. */
  replace(pattern: RegExp, replacement: (match: RegExpExecArray) => Text | string | undefined): Text {
    const result = new TextBuilder();
    let done = 0;
    for (const match of this.value.matchAll(pattern)) {
      const text = replacement(match);
      if (text === undefined) continue;
      result.add(this, done, match.index);
      done = match.index + match[0].length;
      if (typeof text !== "string") result.add(text);
      else if (text) result.write(text, this.originOf(match.index, done));
    }
    return result.add(this, done).build();
  }

  withOrigins(change: (origin: Origin) => Origin): Text {
    const runs = this.runs.map((run) => ({ ...run, origin: change(run.origin) }));
    return new Text(this.value, runs);
  }

  /** The origin of a half-open range. If its ends come from different places, the start decides. */
  originOf(start: number, end: number): Origin {
    const index = this.runAt(start);
    const first = this.runs[index];
    const { file } = first.origin.span;
    const from = first.origin.span.start + (first.offset === undefined ? 0 : first.offset + start - first.at);
    const last = this.runs[this.runAt(Math.max(start, end - 1))];
    const isSamePlace =
      last.origin.span.file === file && last.origin.calls === first.origin.calls && endIn(last, end) >= from;
    const to = isSamePlace ? endIn(last, end) : endIn(first, this.runs[index + 1].at);
    return { ...first.origin, span: { file, start: from, end: to } };
  }

  runAt(offset: number): number {
    let low = 0;
    let high = this.runs.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.runs[middle].at <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

function endIn({ at, origin, offset }: Run, end: number): number {
  return offset === undefined ? origin.span.end : origin.span.start + offset + end - at;
}

/** Thrown before a text outgrows what any real design needs. */
export class LimitReached extends Error {}

const MAX_TEXT_LENGTH = 16_000_000;
const MAX_RUNS = 200_000;

export class TextBuilder {
  private readonly parts: string[] = [];
  private readonly runs: Run[] = [];
  private length = 0;

  add(text: Text, start = 0, end = text.value.length): this {
    if (start >= end) return this;
    for (let index = text.runAt(start); index < text.runs.length && text.runs[index].at < end; index++) {
      const { at, origin, offset } = text.runs[index];
      const from = Math.max(at, start);
      this.runs.push({
        at: this.length + from - start,
        origin,
        offset: offset === undefined ? offset : offset + from - at,
      });
    }
    this.parts.push(text.value.slice(start, end));
    this.length += end - start;
    if (this.length > MAX_TEXT_LENGTH) throw new LimitReached(`makes more than ${MAX_TEXT_LENGTH} characters`);
    if (this.runs.length > MAX_RUNS) throw new LimitReached(`joins more than ${MAX_RUNS} pieces of text`);
    return this;
  }

  write(value: string, origin: Origin): this {
    return this.add(Text.computed(value, origin));
  }

  /** What stands after the last line break. */
  get lastLine(): string {
    let line = "";
    for (let index = this.parts.length - 1; index >= 0; index--) {
      const part = this.parts[index];
      const lineBreak = part.lastIndexOf("\n");
      line = part.slice(lineBreak + 1) + line;
      if (lineBreak >= 0) break;
    }
    return line;
  }

  /** Returns a function that takes back all that is added from now on. */
  checkpoint(): () => void {
    const [parts, runs, length] = [this.parts.length, this.runs.length, this.length];
    return () => {
      this.parts.length = parts;
      this.runs.length = runs;
      this.length = length;
    };
  }

  build(): Text {
    return new Text(this.parts.join(""), this.runs.slice());
  }
}

/** Joins texts and strings; the strings come from `origin`. */
export function concatenate(origin: Origin, parts: (Text | string)[]): Text {
  const result = new TextBuilder();
  for (const part of parts) result.add(typeof part === "string" ? Text.computed(part, origin) : part);
  return result.build();
}
