// Reads the scope lines and statements of one module's regions.
import { textOf } from "../source/source-file.js";
import { CodeReader } from "./code.js";
import { markOf, UNKNOWN_MARK, type Expansion, type Unknown } from "./expansion.js";
import type { Flaw } from "./flaws.js";
import { Indentation, STEP } from "./indentation.js";
import { isUnknown, Scope, type Bounds, type Setting, type Statement, type Stretch } from "./model.js";
import { StatementReader } from "./statements.js";

/** `start` is after the indentation. */
interface Line extends Stretch {
  width: number;
  hasTab: boolean;
  text: string;
}

const LEVEL = new RegExp(`^([/|][\\w${UNKNOWN_MARK}]+)(\\[.*\\])?$`);
const STAGE = new RegExp(`^@\\s*(?:(-?\\d+)|(\\+\\+)|\\+=(-?\\d+)|(.*${UNKNOWN_MARK}.*))$`);
const WHEN = new RegExp(`^\\?[^\\s?:;]*[$*${UNKNOWN_MARK}][^\\s;]+$`);
const BLOCK = /^\\(SV_plus|always_comb)\b/;
const UNKNOWN_CALL = new RegExp(`^${UNKNOWN_MARK}(\\d+)${UNKNOWN_MARK};?$`);
/** What only the first line of a statement or a scope looks like. */
const FRESH_START = /^(?:[@\\`]|[/|]\w+(?:\[.*\])?$|\?[$*]\w+$|(?:\*\*\w+\s+)?(?:[<>]{2}\d+)?[$*{][^=?]*[^=!>]=(?!=))/;

export class Parser {
  readonly top = new Scope();
  readonly flaws: Flaw[] = [];
  private readonly unknownCalls: { scope: Scope; unknown: Unknown }[] = [];
  private readonly code: CodeReader;
  private readonly statements: StatementReader;
  private readonly root: Setting = { scope: this.top, entries: [], whens: [], isDefault: false };
  private lastStage: Setting["stage"] = -1;
  /** The levels that some line gives a range. */
  private readonly ranged = new Set<Scope>();
  private readonly unstaged = new Set<Setting>();

  constructor(private readonly expansion: Expansion) {
    this.code = new CodeReader(expansion.text);
    this.statements = new StatementReader(expansion.text, this.code, (at, cause, remedy) =>
      this.complain(at, cause, remedy),
    );
  }

  readVerilog(region: Stretch): Statement {
    return this.statements.block("verilog", region, this.root);
  }

  readRegion(region: Stretch): Statement[] {
    const lines = this.linesOf(region);
    const indentation = new Indentation(this.root);
    const found: Statement[] = [];
    let followsUnknown = false;
    for (let at = 0; at < lines.length;) {
      const line = lines[at++];
      const { parent, expected } = indentation.place(line.width);
      const call = UNKNOWN_CALL.exec(line.text);
      if (line.hasTab && !lines[at - 2]?.hasTab)
        this.complain(line, "this line is indented with a tab", "indent by three spaces for each level.");
      // What did not expand may have opened a scope.
      else if (expected !== undefined && !line.hasTab && !followsUnknown && !call)
        this.complain(
          line,
          `this line is indented by ${line.width}, where its level has ${expected}`,
          `indent it by ${expected} spaces, three for each level.`,
        );
      const inner = call ? this.insideUnknown(parent, Number(call[1])) : this.scopeOf(line, parent);
      indentation.enter(line.width, inner);
      followsUnknown = call !== null;
      if (inner) continue;

      const block = BLOCK.exec(line.text);
      const first = at - 1;
      while (at < lines.length && this.continues(lines[at], lines[first], lines[at - 1], block !== null)) at++;
      const stretch = { start: line.start + (block?.[0].length ?? 0), end: lines[at - 1].end };
      const made = block
        ? [this.statements.block(block[1] === "SV_plus" ? "verilog" : "always_comb", stretch, parent)]
        : this.statements.common(stretch, parent);
      if (made.some(({ form }) => form !== "declaration" && form !== "mention")) this.requireStage(line, parent);
      found.push(...made);
    }
    return found;
  }

  private continues(line: Line, first: Line, last: Line, isBlock: boolean): boolean {
    const isDeeper = line.width > first.width;
    if (isBlock || !/^[$*{<>/|]/.test(first.text)) return isDeeper;
    if (last.text.endsWith(";")) return false;
    if (isDeeper || FRESH_START.test(line.text) || UNKNOWN_CALL.test(line.text)) return isDeeper;
    if (last === first || last.width > first.width)
      this.complain(
        line,
        "this line continues a statement, but is not indented more than its first",
        "indent it further.",
      );
    return true;
  }

  private requireStage(line: Line, setting: Setting): void {
    const { pipeline } = setting.scope;
    if (!pipeline || setting.stage !== undefined || this.unstaged.has(setting)) return;
    this.unstaged.add(setting);
    this.complain(
      line,
      `this statement is in the pipeline \`${pipeline.name}\`, but in no stage`,
      "put it under a stage line such as `@0`.",
    );
  }

  /** Undefined if the line is no scope line. */
  private scopeOf(line: Line, parent: Setting): Setting | undefined {
    const { text, start, end } = line;
    if (/^\\source\b/.test(text)) return parent;
    if (text === "\\default") return { ...parent, isDefault: true };
    if (text.startsWith("@")) return { ...parent, stage: (this.lastStage = this.stageOf(line, parent)) };
    if (WHEN.test(text)) {
      const when = { start, end, scope: parent.scope, condition: this.code.read({ start: start + 1, end }) };
      return { ...parent, whens: [...parent.whens, when] };
    }
    const [, name, range] = (LEVEL.exec(text) ?? []) as (string | undefined)[];
    if (!name || range?.includes("$")) return undefined;
    const scope = parent.scope.child(name);
    scope.isVerbatim &&= textOf(this.expansion.originOf(start, start + name.length).span) === name;
    const isSubset = range?.startsWith("[{") ?? false;
    const margin = isSubset ? 2 : 1;
    const bounds =
      range && range !== "[*]" ? this.boundsOf({ start: start + name.length + margin, end: end - margin }) : undefined;
    if (name.includes(UNKNOWN_MARK)) scope.isUnknown = parent.scope.isOpen = true;
    if (bounds && isUnknown([...bounds.high, ...bounds.low])) scope.isUnknown = true;
    else if (!isSubset) scope.bounds ??= bounds;
    const entry = { start, end, scope, subset: isSubset ? bounds : undefined };
    if (range) this.ranged.add(scope);
    return { ...parent, scope, entries: [...parent.entries, entry] };
  }

  /** To be called once all regions are read. */
  finish(): void {
    // A level that is only re-entered has its bounds from something that did not expand, or from a caller.
    for (const scope of this.ranged) scope.isUnknown ||= !scope.bounds;
    for (const { scope, unknown } of this.unknownCalls) {
      scope.isOpen = true;
      const named = new Set(
        unknown.blockArguments?.split(",").map((text) => /([/|]\w+)(?:\[.*\])?\s*$/.exec(text)?.[1]),
      );
      for (const each of this.top.all()) each.isOpen ||= named.has(each.name);
    }
  }

  private boundsOf({ start, end }: Stretch): Bounds {
    const colon = this.code.colonIn({ start, end });
    const sides =
      colon === undefined
        ? [
            { start, end },
            { start, end },
          ]
        : [
            { start, end: colon },
            { start: colon + 1, end },
          ];
    const [first, second] = sides.map((side) => Number(this.expansion.text.slice(side.start, side.end)));
    const [high, low] = (first < second && first >= 0 ? sides.reverse() : sides).map((side) => this.code.read(side));
    return { high, low };
  }

  private stageOf(line: Line, parent: Setting): Setting["stage"] {
    const [whole, absolute, next, relative] = (STAGE.exec(line.text) ?? []) as (string | undefined)[];
    if (!whole) this.complain(line, `\`${line.text}\` is no stage`, "write a number, as in `@2`, alone on its line.");
    else if (parent.stage !== undefined && parent.stage !== "unknown")
      this.complain(
        line,
        `the stage \`${line.text}\` stands inside the stage \`@${parent.stage}\``,
        `indent it as far as \`@${parent.stage}\`.`,
      );
    if (absolute) return Number(absolute);
    return (next ?? relative) && typeof this.lastStage === "number"
      ? this.lastStage + Number(relative ?? 1)
      : "unknown";
  }

  /** Lines that are indented under it may be in any scope and stage. */
  private insideUnknown(parent: Setting, index: number): Setting {
    this.unknownCalls.push({ scope: parent.scope, unknown: this.expansion.unknowns[index] });
    const scope = parent.scope.child(`/${markOf(index)}`);
    scope.isUnknown = true;
    return { ...parent, scope, stage: "unknown" };
  }

  private linesOf({ start, end }: Stretch): Line[] {
    return [...this.expansion.text.slice(start, end).matchAll(/.+/g)].flatMap((match) => {
      const indent = /^!?\s*/.exec(match[0])![0];
      const text = match[0].slice(indent.length).trimEnd();
      const from = start + match.index + indent.length;
      const width = [...indent].reduce(
        (column, blank) => (blank === "\t" ? column - (column % STEP) + STEP : column + 1),
        0,
      );
      return text ? { start: from, end: from + text.length, text, width, hasTab: indent.includes("\t") } : [];
    });
  }

  private complain({ start, end }: Stretch, cause: string, remedy: string): void {
    this.flaws.push({ kind: "syntax", at: this.expansion.originOf(start, end), cause, remedy });
  }
}
