// Finds structs for a module's type parameters among those that its packages and its neighbours declare.
import { posix } from "node:path";
import type { DataType } from "../../netlist/data-type.js";
import { SourceFile } from "../../source/source-file.js";
import type { Design } from "../elaborate/design.js";
import { ifModelled } from "../elaborate/unmodelled.js";
import { walk } from "../elaborate/walk.js";
import type { Library } from "../library.js";
import type { Definition } from "../syntax/ast.js";
import { hasMember, membersUsed, type MemberPath } from "./member-uses.js";
import { openSizes } from "./open-parameters.js";
import { agreeingSize, best, sharedWords, wordsOf } from "./sizes.js";

/** Each is parsed, so that a large folder must not slow a commit. */
const MOST_NEIGHBOURS = 24;

interface Source {
  lender: Definition;
  typedef: string;
}

export interface Borrowed {
  type: DataType;
  /** For the report. */
  origin: string;
}

export class BorrowedTypes {
  private readonly sources = new Map<string, Source>();
  private readonly needs: Map<string, MemberPath[]>;

  /** `names` are the type parameters that have no usable default. */
  constructor(
    library: Library,
    private readonly design: Design,
    definition: Definition,
    private readonly names: readonly string[],
  ) {
    const needs = names
      .map((name): [string, MemberPath[]] => [name, membersUsed(library, definition, name)])
      .filter(([, paths]) => paths.length > 0);
    this.needs = new Map(needs);
    if (needs.length === 0) return;
    const offers = lendersOf(library, definition).flatMap((lender) =>
      lender.items.flatMap((item) => {
        if (item.kind !== "typedef" || item.type.kind !== "struct") return [];
        const source = { lender, typedef: item.declarator.name };
        const type = this.resolve(source, "", new Map());
        return type ? [{ ...source, type }] : [];
      }),
    );
    const chosen = new Set<Definition>();
    for (const [name, paths] of needs.toSorted((a, b) => b[1].length - a[1].length)) {
      // A stray use may be in dead code, or of another variable with the same name.
      const fits = offers.map(({ type }) => paths.filter((path) => hasMember(type, path)).length);
      const enough = Math.max(...fits, 0.75 * paths.length);
      const fitting = offers.filter((_, at) => fits[at] >= enough);
      const source = best(
        fitting,
        ({ lender, typedef }) =>
          4 * sharedWords(name, `${typedef} ${lender.name}`) +
          (chosen.has(lender) ? 3 : 0) +
          likeness(definition.name, lender.name) / 4,
      );
      if (!source) continue;
      this.sources.set(name, source);
      chosen.add(source.lender);
    }
  }

  /** With widths that agree with the module's own. */
  under(sizes: ReadonlyMap<string, number>): Map<string, Borrowed> {
    const wholes = new Map<string, Borrowed>();
    for (const [name, source] of this.sources) {
      const type = this.resolve(source, name, sizes);
      if (type) wholes.set(name, { type, origin: `${source.lender.name}.${source.typedef}` });
    }
    // A type such as `aw_chan_t` must be that of the request's member `aw`.
    const parts = [...wholes].flatMap(([whole, { type, origin }]) =>
      (type.kind === "struct" ? type.fields : []).map((field) => ({ whole, field, origin })),
    );
    const types = new Map(wholes);
    for (const name of this.names) {
      const named = parts.filter(
        ({ whole, field }) =>
          whole !== name &&
          wordsOf(name).includes(field.name) &&
          (this.needs.get(name) ?? []).every((path) => hasMember(field.type, path)),
      );
      const part = best(named, ({ whole }) => sharedWords(whole, name));
      if (part) types.set(name, { type: part.field.type, origin: `${part.origin}.${part.field.name}` });
    }
    return types;
  }

  private resolve({ lender, typedef }: Source, user: string, sizes: ReadonlyMap<string, number>): DataType | undefined {
    const values = openSizes(lender).map((name): [string, SourceFile] => [
      name,
      new SourceFile("guess", String(agreeingSize(name, user, sizes))),
    ]);
    const entity = ifModelled(() => this.design.constants(lender, new Map(values)).member(typedef));
    return entity?.kind === "type" && isSolid(entity.type) ? entity.type : undefined;
  }
}

/** No part of it has a width of zero. */
function isSolid(type: DataType): boolean {
  if (type.kind === "struct") return type.fields.every((field) => isSolid(field.type));
  return type.kind !== "array" || (Math.min(type.left, type.right) >= 0 && isSolid(type.element));
}

function likeness(name: string, other: string): number {
  return 3 * sharedWords(name, other) - wordsOf(other).length;
}

function lendersOf(library: Library, definition: Definition): Definition[] {
  const { file } = definition.span;
  const paths = library
    .moduleNames()
    .toSorted((a, b) => likeness(definition.name, b) - likeness(definition.name, a))
    .flatMap((name) => library.pathsDefining(name))
    .filter((path) => posix.dirname(path) === posix.dirname(file.path));
  const neighbours = [...new Set([file.path, ...library.pathsUsing(definition.name), ...paths])]
    .filter((path) => /typedef/i.test(library.read(path)?.text ?? ""))
    .slice(0, MOST_NEIGHBOURS)
    .flatMap((path) => library.parse(path).definitions);
  const packages = new Set<string>();
  walk(definition.items, (syntax) => {
    if (syntax.kind === "import") packages.add(syntax.from);
    if (syntax.kind === "name" && syntax.scope) packages.add(syntax.scope);
  });
  return [...neighbours, ...[...packages].flatMap((name) => library.find("package", name, file) ?? [])];
}
