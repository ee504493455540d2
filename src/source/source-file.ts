/** Lines and columns start at 1; columns count UTF-16 code units. */
export interface Position {
  line: number;
  column: number;
}

/** A half-open range of offsets in one file. Text that a macro produced has the span of the outermost call. */
export interface Span {
  file: SourceFile;
  start: number;
  end: number;
}

/** Why a file is not read. The cause follows the file's name, as in "is too large". */
export interface Refusal {
  cause: string;
  remedy: string;
}

/** A decoded text whose lines all end in LF. `path` is relative to the repository root, with `/`. */
export class SourceFile {
  private lineStarts?: number[];

  constructor(
    readonly path: string,
    readonly text: string,
    /** If set, the text is empty. */
    readonly refusal?: Refusal,
  ) {}

  position(offset: number): Position {
    const starts = this.starts();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low] + 1 };
  }

  lineText(line: number): string {
    const starts = this.starts();
    return this.text.slice(starts[line - 1], line < starts.length ? starts[line] - 1 : undefined);
  }

  private starts(): number[] {
    if (!this.lineStarts) {
      this.lineStarts = [0];
      for (let at = this.text.indexOf("\n"); at >= 0; at = this.text.indexOf("\n", at + 1))
        this.lineStarts.push(at + 1);
    }
    return this.lineStarts;
  }
}

export function textOf(span: Span): string {
  return span.file.text.slice(span.start, span.end);
}

/** `path:line`, as messages name a place. */
export function placeOf(span: Span): string {
  return `${span.file.path}:${span.file.position(span.start).line}`;
}
