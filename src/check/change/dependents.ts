// Which files depend on a file, told from their text alone. It may name too many, and must not name too few.
import { posix } from "node:path";
import type { SourceFile } from "../../source/source-file.js";
import { scanFile } from "../../verilog/syntax/scan.js";
import { COMMENT_OR_STRING } from "../comments.js";
import { isTlvFile } from "../file-kinds.js";
import { grouped } from "../../util/lists.js";
import type { Repository } from "../repository.js";

/** The name may come from a macro, and then it could be any. */
const INCLUDE = /`include\s*(?:["<]([^">\n]*)|`)/g;
const MACRO_USE = /`(?:(?:ifn?def|elsif)\s+)?([\w$]+)/g;

export class Dependents {
  private readonly codes = new Map<string, string>();
  private readonly files: SourceFile[];
  /** By the base name of the included file; "" where a macro gives it. */
  private readonly includes = new Map<string, { from: SourceFile; written: string }[]>();

  constructor(private readonly repository: Repository) {
    const { tree, selection, library } = repository;
    const files = new Set(selection.sources.flatMap((path) => library.asVerilog(path) ?? []));
    const byName = grouped(tree.paths, (path) => posix.basename(path));
    // An included file may have any extension, and may include or instantiate in its turn.
    for (const from of files)
      for (const [, name = ""] of from.text.includes("`include") ? this.codeOf(from).matchAll(INCLUDE) : []) {
        const written = name.replaceAll("\\", "/");
        listAt(this.includes, posix.basename(written)).push({ from, written });
        for (const path of byName.get(posix.basename(written)) ?? []) files.add(tree.read(path) ?? from);
      }
    this.files = [...files];
  }

  /** `versions` are the file's texts before and after the change, where it has them. */
  of(path: string, versions: readonly SourceFile[], unitNames: readonly string[]): string[] {
    const scans = versions.map(scanFile);
    const includers = this.includers(path, versions);
    const definitions = scans.flatMap((scan) => scan.definitions);
    return [
      ...includers,
      ...this.macroUsers(path),
      ...definitions.flatMap(({ kind, name }) => (kind === "module" ? this.usersOf(name) : this.mentioning(name))),
      ...[...new Set(scans.flatMap(({ macros }) => macros))].flatMap((name) => this.borrowersOf(name)),
      // What a header declares belongs to the module that includes it.
      ...(includers.length > 0 ? [] : unitNames.flatMap((name) => this.mentioning(name))),
    ];
  }

  /** Whether some include may name this file. */
  reads(path: string): boolean {
    return this.includes.has(posix.basename(path));
  }

  usersOf(module: string): string[] {
    return this.files.filter((file) => scanFile(file).instantiated.has(module)).map(({ path }) => path);
  }

  mentioning(word: string): string[] {
    const pattern = new RegExp(`(?<![\\w$])${word.replace(/\W/g, "\\$&")}(?![\\w$])`);
    return this.files
      .filter((file) => file.text.includes(word) && pattern.test(this.codeOf(file)))
      .map(({ path }) => path);
  }

  includingAnything(): string[] {
    return [...this.includes.values()].flat().map(({ from }) => from.path);
  }

  /** An include of TL-Verilog macros may build its name from pieces, so any mention of the file counts. */
  private macroUsers(path: string): string[] {
    const { selection, library } = this.repository;
    const name = posix.basename(path);
    return selection.sources.filter((user) => isTlvFile(user) && library.read(user)?.text.includes(name));
  }

  private includers(path: string, versions: readonly SourceFile[]): string[] {
    const { tree } = this.repository;
    const named = (this.includes.get(posix.basename(path)) ?? []).filter(({ from, written }) => {
      const beside = tree.read(posix.join(posix.dirname(from.path), written));
      return beside ? beside.path === path || beside === tree.read(path) : true;
    });
    const isHeader =
      versions.every((file) => scanFile(file).definitions.length === 0) && /\.(s?vh?|inc|h)$/i.test(path);
    return [...named, ...(isHeader ? (this.includes.get("") ?? []) : [])].map(({ from }) => from.path);
  }

  /** The files that use a macro which neither they nor their own includes define: its file is compiled first. */
  private borrowersOf(macro: string): string[] {
    const definers = this.files.filter((file) => file.text.includes(macro) && scanFile(file).macros.includes(macro));
    const supplied = new Set(definers.flatMap((file) => [file.path, ...this.includers(file.path, [file])]));
    const uses = (file: SourceFile): boolean =>
      [...this.codeOf(file).matchAll(MACRO_USE)].some(([, name]) => name === macro);
    return this.files
      .filter((file) => file.text.includes(macro) && !supplied.has(file.path) && uses(file))
      .map(({ path }) => path);
  }

  private codeOf({ path, text }: SourceFile): string {
    if (!this.codes.has(path))
      this.codes.set(
        path,
        text.replace(COMMENT_OR_STRING, (found) => (found[0] === '"' ? found : " ")),
      );
    return this.codes.get(path)!;
  }
}

function listAt<Item>(lists: Map<string, Item[]>, key: string): Item[] {
  if (!lists.has(key)) lists.set(key, []);
  return lists.get(key)!;
}
