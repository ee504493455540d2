// Gathers what flags and the lists that they name say about a design.
import path from "node:path";
import { InputError } from "../../source/input-error.js";
import { textOf } from "../../source/source-file.js";
import { entriesOf, looksLikeVerilog, type Entry } from "./entries.js";
import { hasWildcard, type Places } from "./places.js";
import { expanded, wordsOf, type Word } from "./words.js";

/** Far more than a real design has, and too few for lists that each name the next twice. */
const MOST_LISTS = 10_000;

/** Paths are relative to the root, in the order in which they were met. */
export class DesignInputs {
  readonly lists: string[] = [];
  readonly sources: string[] = [];
  readonly libraryFiles: string[] = [];
  readonly libraryDirs: string[] = [];
  readonly extensions: string[] = [];
  readonly includeDirs: string[] = [];
  /** Undefined for a macro that is taken away. */
  readonly defines = new Map<string, string | undefined>();
  readonly parameters = new Map<string, Word>();
  readonly tops = new Set<string>();
  /** An error for each source or library file that does not exist. */
  readonly missing: InputError[] = [];
  /** Whether any source was named, even one that is missing. */
  namesSources = false;
  private readonly open: string[] = [];

  /** `cwd` is where a `-f` list's paths start. It is undefined for a config, which means the same from any folder. */
  constructor(
    private readonly places: Places,
    private readonly root: string,
    private readonly cwd?: string,
  ) {}

  /** `bases` are the absolute folders from which a path is tried. */
  add(entry: Entry, bases: readonly string[]): void {
    switch (entry.flag) {
      case "-f":
      case "-F":
        return this.addLists(entry, bases);
      case "source":
        this.namesSources = true;
        return this.addFiles(this.sources, entry, bases);
      case "-v":
        return this.addFiles(this.libraryFiles, entry, bases);
      case "-I":
      case "-y":
        return this.addFolder(entry, bases);
      case "-D":
        return void this.defines.set(...parseDefine(entry));
      case "-U":
        return void this.defines.set(entry.text, undefined);
      case "-G":
        return void this.parameters.set(...parseParameter(entry));
      case "--libext":
        return void this.extensions.push(...entry.text.split(/[+,]/).filter((extension) => extension !== ""));
      case "--top":
        // Some simulators put the library first, as in `work.top`.
        return void this.tops.add(expanded(entry).replace(/^\w+\./, ""));
    }
  }

  private addLists(entry: Entry, bases: readonly string[]): void {
    const lists = this.places.files(pathOf(entry), bases);
    if (lists.length === 0) throw this.notFound("the file list", entry, bases);
    for (const list of lists) {
      if (this.open.includes(list)) {
        const circle = [...this.open.slice(this.open.indexOf(list)), list].join(" → ");
        throw new InputError(`the file lists name each other in a circle: ${circle}.`, "remove this entry.", entry.at);
      }
      if (this.lists.push(list) > MOST_LISTS)
        throw new InputError(`more than ${MOST_LISTS} file lists are read.`, "name each list once.", entry.at);
      const file = this.places.read(list);
      if (!file) throw this.notFound("the file list", entry, bases);
      const first = entry.flag === "-f" && this.cwd !== undefined ? [this.cwd] : [];
      const inner = [...new Set([...first, path.dirname(path.resolve(this.root, list)), ...bases])];
      this.open.push(list);
      for (const each of entriesOf(wordsOf(file))) this.add(each, inner);
      this.open.pop();
    }
  }

  private addFiles(into: string[], entry: Entry, bases: readonly string[]): void {
    const name = pathOf(entry);
    const files = this.places.files(name, bases);
    if (files.length === 0) this.missing.push(this.notFound("the file", entry, bases));
    for (const file of files) if (!name.endsWith("*") || looksLikeVerilog(file)) into.push(file);
  }

  /** Simulators accept a list's folder that does not exist, so real lists have them. */
  private addFolder(entry: Entry, bases: readonly string[]): void {
    const folder = this.places.folder(pathOf(entry), bases);
    if (folder === undefined) {
      if (!entry.at && entry.flag === "-y") throw this.notFound("the folder", entry, bases);
      return;
    }
    this.includeDirs.push(folder || ".");
    if (entry.flag === "-y") this.libraryDirs.push(folder);
  }

  /** It quotes the name as written, which keeps a variable's value out of CI logs. */
  private notFound(what: string, entry: Entry, bases: readonly string[]): InputError {
    const name = pathOf(entry);
    const cause = hasWildcard(name)
      ? `nothing matches \`${entry.text}\`.`
      : `${what} \`${entry.text}\` does not exist.`;
    return new InputError(cause, this.places.remedy(name, bases), entry.at);
  }
}

function pathOf(word: Word): string {
  return expanded(word).replaceAll("\\", "/");
}

function parseDefine(word: Word): [string, string] {
  const match = /^(?<name>[A-Za-z_][\w$]*)(?:=(?<body>.*))?$/s.exec(expanded(word, true))?.groups;
  if (match) return [match.name, match.body ?? "1"];
  const written = word.at ? textOf(word.at) : `-D ${word.text}`;
  throw new InputError(`\`${written}\` does not name a macro.`, "write `-D NAME` or `-D NAME=VALUE`.", word.at);
}

function parseParameter(word: Word): [string, Word] {
  const match = /^(?<name>[A-Za-z_][\w$]*)=(?<value>.*\S.*)$/s.exec(expanded(word, true))?.groups;
  if (match) return [match.name, { text: match.value, at: word.at }];
  throw new InputError(`\`-G ${word.text}\` does not give a parameter a value.`, "write `-G NAME=VALUE`.", word.at);
}
