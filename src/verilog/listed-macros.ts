// A file list is one compilation: a macro that one file defines holds in those after it.
import type { SourceFile } from "../source/source-file.js";
import { Conditionals } from "./syntax/conditionals.js";
import { readMacroCondition } from "./syntax/macro-conditions.js";
import { readDefinitionText } from "./syntax/macros.js";

const DIRECTIVE =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:\\.|[^"\\\n])*"|`(define|else|endif|undefineall)\b|`(ifn?def|elsif|undef)(?:\s+([\w$]+)|\s*(?=\())|`include\s*["<]([^">\n]+)[">]/g;
const GUARD = /^`ifndef\s+([\w$]+)\s+`define\s+\1(?:[ \t]+1)?[ \t]*(?:\/[/*].*)?\n(?!\s*`endif)/;
const MAX_INCLUDE_DEPTH = 32;

/** Follows only the directives, and only as far into the list as it is asked to, so no file need be parsed. */
export class ListedMacros {
  /** Each definition of a macro, as it follows `define, with its file's position. It is undefined after an `undef. */
  private readonly history = new Map<string, { position: number; definition?: string }[]>();
  private readonly tested = new Set<string>();
  /** Each file is parsed alone, so it needs its own copy of what a guarded header declares. */
  private readonly guards = new Set<string>();
  private readonly positions: Map<string, number>;
  private followed = 0;

  constructor(
    private readonly paths: readonly string[],
    private readonly predefined: Record<string, string>,
    private readonly read: (path: string) => SourceFile | undefined,
    private readonly findInclude: (name: string, from: SourceFile) => SourceFile | undefined,
  ) {
    this.positions = new Map(paths.map((path, position) => [path, position]));
    for (const [name, body] of Object.entries(predefined))
      this.history.set(name, [{ position: -1, definition: `${name} ${body}` }]);
  }

  /** A macro's definition where a file starts. A file that is not listed comes after all that are. */
  definitionBefore(path: string, name: string): string | undefined {
    const start = this.reach(path);
    return this.history.get(name)?.findLast(({ position }) => position < start)?.definition;
  }

  /** The definitions that must be known before a file is read: a conditional looks for no macro, as a call does. */
  switchesBefore(path: string): string[] {
    const isListed = this.reach(path) < this.paths.length;
    const names = isListed ? this.tested : this.history.keys();
    return [...new Set([...Object.keys(this.predefined), ...names])]
      .filter((name) => !this.guards.has(name) || Object.hasOwn(this.predefined, name))
      .flatMap((name) => this.definitionBefore(path, name) ?? []);
  }

  private reach(path: string): number {
    const position = this.positions.get(path) ?? this.paths.length;
    for (; this.followed <= position && this.followed < this.paths.length; this.followed++) {
      const file = this.read(this.paths[this.followed]);
      if (file) this.follow(file, []);
    }
    return position;
  }

  private follow(file: SourceFile, includers: readonly SourceFile[]): void {
    const { text } = file;
    if (!text.includes("`") || includers.includes(file) || includers.length > MAX_INCLUDE_DEPTH) return;
    const conditionals = new Conditionals();
    const directives = new RegExp(DIRECTIVE);
    let isFirst = true;
    for (let match = directives.exec(text); match; match = directives.exec(text)) {
      const [written, bare, withName, name, include] = match;
      if (!written.startsWith("`")) continue;
      if (isFirst && GUARD.test(text.slice(match.index))) this.guards.add(name);
      isFirst = false;
      const span = { file, start: match.index, end: directives.lastIndex };
      const directive = bare ?? withName;
      const holds = (): boolean =>
        name ? this.test(name) : !!readMacroCondition(text, span.end, (each) => this.test(each))?.holds;
      if (directive === "ifdef") conditionals.begin(holds(), span);
      else if (directive === "ifndef") conditionals.begin(!holds(), span);
      else if (directive === "elsif") conditionals.branch(holds());
      else if (directive === "else") conditionals.branch(true);
      else if (directive === "endif") conditionals.end();
      else if (directive === "define") {
        const { definition, end } = readDefinitionText(text, directives.lastIndex);
        directives.lastIndex = end;
        if (conditionals.active) this.define(definition.trimStart());
      } else if (!conditionals.active) continue;
      else if (directive === "undef") this.record(name);
      else if (directive === "undefineall") {
        for (const each of this.history.keys()) if (!Object.hasOwn(this.predefined, each)) this.record(each);
      } else {
        const included = this.findInclude(include, file);
        if (included) this.follow(included, [...includers, file]);
      }
    }
  }

  private test(name: string): boolean {
    this.tested.add(name);
    return this.history.get(name)?.at(-1)?.definition !== undefined;
  }

  private define(definition: string): void {
    for (const [, name] of definition.matchAll(/`(?:ifn?def|elsif)\s+([\w$]+)/g)) this.tested.add(name);
    const name = /^[\w$]+/.exec(definition)?.[0];
    if (name) this.record(name, definition);
  }

  private record(name: string, definition?: string): void {
    const history = this.history.get(name) ?? [];
    if (history.at(-1)?.definition !== definition) history.push({ position: this.followed, definition });
    this.history.set(name, history);
  }
}
