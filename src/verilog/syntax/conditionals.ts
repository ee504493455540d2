import type { Span } from "../../source/source-file.js";
import { onOneLine } from "./spelling.js";

/** The text from one conditional directive to the next. */
export interface Branch {
  span: Span;
  /** As in "`else of `ifdef FAST". */
  condition: string;
  isTaken: boolean;
  /** The indices of its first token, and of the one after its last. */
  first: number;
  end: number;
}

/** Notes the branches of a file's own directives. */
export class BranchLog {
  readonly branches: Branch[] = [];
  private readonly open: { opener: string; branch: Branch }[] = [];

  /** `tokens` have been made so far. */
  note(directive: string, span: Span, isTaken: boolean, tokens: number): void {
    const ended = directive.startsWith("if") ? undefined : this.open.pop();
    if (ended) [ended.branch.end, ended.branch.span.end] = [tokens, span.start];
    if (directive === "endif") return;
    const written = onOneLine(span);
    const opener = ended?.opener ?? written;
    const condition = directive === "else" ? `${written} of ${opener}` : written;
    const branch = { span, condition, isTaken, first: tokens, end: tokens };
    this.branches.push(branch);
    this.open.push({ opener, branch });
  }
}

interface Conditional {
  span: Span;
  active: boolean;
  /** No later branch can be taken: one has been, or the whole conditional is in skipped text. */
  settled: boolean;
}

/** The open `ifdef and `ifndef directives, outermost first. */
export class Conditionals {
  private readonly open: Conditional[] = [];

  get active(): boolean {
    return this.open.at(-1)?.active ?? true;
  }

  get depth(): number {
    return this.open.length;
  }

  begin(holds: boolean, span: Span): void {
    this.open.push({ span, active: this.active && holds, settled: !this.active || holds });
  }

  /** `elsif and `else. False if no conditional is open. */
  branch(holds: boolean): boolean {
    const innermost = this.open.at(-1);
    if (!innermost) return false;
    innermost.active = holds && !innermost.settled;
    innermost.settled ||= holds;
    return true;
  }

  /** Takes the present branch, whatever its condition. */
  force(): void {
    const innermost = this.open.at(-1);
    if (innermost) innermost.active = true;
  }

  /** False if no conditional is open. */
  end(): boolean {
    return this.open.pop() !== undefined;
  }

  /** Closes all beyond `depth`, and returns the place of the first of them. */
  closeTo(depth: number): Span | undefined {
    return this.open.splice(depth)[0]?.span;
  }
}
