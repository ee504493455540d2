// Tells a statement's form, and what it assigns.
import type { CodeReader } from "./code.js";
import { UNKNOWN_MARK } from "./expansion.js";
import type { Code, Setting, Statement, Stretch } from "./model.js";

const TYPE = /\*\*([\w:]+)\s+/y;
const STARTS_ASSIGNMENT = new RegExp(`[$*{<>/|${UNKNOWN_MARK}]|\\w+\\s*(?:\\\\?\\[[^=;]*)?=`, "y");

export class StatementReader {
  constructor(
    private readonly text: string,
    private readonly code: CodeReader,
    private readonly complain: (at: Stretch, cause: string, remedy: string) => void,
  ) {}

  block(form: Statement["form"], stretch: Stretch, setting: Setting): Statement {
    return this.make(form, stretch, setting, [], this.code.read(stretch, true));
  }

  /** A line and its continuation, which may hold several assignments. */
  common(whole: Stretch, setting: Setting): Statement[] {
    const { text } = this;
    if (text.startsWith("`BOGUS_USE", whole.start)) return [this.block("mention", whole, setting)];
    STARTS_ASSIGNMENT.lastIndex = whole.start;
    if (!STARTS_ASSIGNMENT.test(text)) return [this.block("verilog", whole, setting)];
    const statements: Statement[] = [];
    for (let start = whole.start; start < whole.end;) {
      const semicolon = this.code.find({ start, end: whole.end }, (at) => text[at] === ";");
      const end = semicolon ?? whole.end;
      if (end > start) statements.push(this.assignment({ start, end }, setting, semicolon !== undefined));
      for (start = end + 1; start < whole.end && /\s/.test(text[start]);) start++;
    }
    return statements;
  }

  private assignment(stretch: Stretch, setting: Setting, isEnded: boolean): Statement {
    const { text, code } = this;
    const { end } = stretch;
    TYPE.lastIndex = stretch.start;
    const typed = TYPE.exec(text);
    const type = typed ? { start: stretch.start + 2, end: stretch.start + 2 + typed[1].length } : undefined;
    const start = stretch.start + (typed?.[0].length ?? 0);
    const equals = code.find({ start, end }, (at) => text[at] === "=");
    const isNext = equals !== undefined && text[equals - 1] === "<";
    const left = code.read({ start, end: equals === undefined ? end : equals - Number(isNext) });
    for (const part of left)
      if (part.kind === "reference") {
        part.isAssigned = true;
        if (isNext) part.alignment ??= -1;
      }
    if (equals === undefined && type) return { ...this.make("declaration", stretch, setting, left, []), type };
    const isBroken = equals === undefined || !isEnded;
    if (isBroken && !text.slice(start, end).includes(UNKNOWN_MARK)) {
      if (equals === undefined)
        this.complain(
          stretch,
          "this line is neither a scope nor an assignment",
          "write `$name = value;`, or a scope alone on its line.",
        );
      else this.complain(stretch, "this statement does not end", "close its brackets, and end it with a semicolon.");
    }
    const right: Code = isBroken ? [{ kind: "unknown", start, end }] : code.read({ start: equals + 1, end });
    return { ...this.make("assignment", stretch, setting, left, right), type };
  }

  private make(form: Statement["form"], { start, end }: Stretch, setting: Setting, left: Code, right: Code): Statement {
    const { stage = setting.scope.pipeline ? "unknown" : 0 } = setting;
    return { form, start, end, setting, stage: stage === "unknown" ? undefined : stage, left, right };
  }
}
