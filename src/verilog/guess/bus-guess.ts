// Parameters for a module whose ports are structs or interfaces: its sizes, types and interfaces must all agree.
import type { Module } from "../../netlist/module.js";
import { SourceFile } from "../../source/source-file.js";
import type { Design, TopValue } from "../elaborate/design.js";
import { interfacesAtPorts } from "../elaborate/interface-ports.js";
import { parametersOf } from "../elaborate/parameters.js";
import { SIZE } from "../elaborate/placeholders.js";
import type { Entity, Scope } from "../elaborate/scope.js";
import { ifModelled } from "../elaborate/unmodelled.js";
import type { Library } from "../library.js";
import type { Definition } from "../syntax/ast.js";
import { BorrowedTypes } from "./borrowed-types.js";
import { lacksSizes, openSettings, openSizes, openTypes } from "./open-parameters.js";
import { agreeingSize, usualSize } from "./sizes.js";

export interface Guess {
  module: Module;
  guessed?: Record<string, string>;
}

export class BusGuess {
  /** The sizes to start from. A member of a struct is named as in `Cfg.Ports`. */
  readonly usual = new Map<string, number>();
  /** Each port whose interface has no usable defaults. */
  readonly interfaces: [string, Definition][];
  private readonly settings = new Map<string, string[]>();
  private types?: BorrowedTypes;

  constructor(
    private readonly library: Library,
    private readonly design: Design,
    private readonly definition: Definition,
  ) {
    for (const name of openSizes(definition)) this.usual.set(name, usualSize(name));
    for (const name of openSettings(definition)) {
      const entity = memberOf(design.constants(definition), name);
      const type = entity?.kind === "constant" ? entity.value.type : undefined;
      const fields = type?.kind === "struct" ? type.fields : [];
      const sizes = fields.filter(
        (field) => field.type.width > 1 && (SIZE.test(field.name) || field.type.width === 32),
      );
      if (sizes.length > 0)
        this.settings.set(
          name,
          sizes.map((field) => field.name),
        );
      for (const field of sizes) this.usual.set(`${name}.${field.name}`, usualSize(field.name));
    }
    this.interfaces = interfacesAtPorts(definition, design).flatMap(([port, name]): [string, Definition][] => {
      const found = library.find("module", name, definition.span.file);
      return found && lacksSizes(found) ? [[port, found]] : [];
    });
  }

  get hasSettings(): boolean {
    return this.settings.size > 0;
  }

  with(sizes: ReadonlyMap<string, number>): Guess {
    const { library, design, definition } = this;
    const guessed: Record<string, string> = {};
    for (const [name, size] of sizes) if (!name.includes(".")) guessed[name] = String(size);
    for (const [name, fields] of this.settings)
      guessed[name] = `'{${fields.map((field) => `${field}: ${sizes.get(`${name}.${field}`)}, `).join("")}default: '0}`;
    for (const { type, declarator } of parametersOf(definition))
      if (type === "type" && !declarator.value) guessed[declarator.name] = "logic [7:0]";
    const values: Map<string, TopValue> = asTexts(guessed);
    const own = new Map([...sizes, ...sizesIn(definition, design.constants(definition, values))]);
    this.types ??= new BorrowedTypes(library, design, definition, openTypes(definition));
    for (const [name, { type, origin }] of this.types.under(own)) {
      values.set(name, { kind: "type", type });
      guessed[name] = origin;
    }
    const interfaces = this.interfaces.map(([port, bus]): [string, { definition: Definition; scope: Scope }] => {
      const texts = Object.fromEntries(openSizes(bus).map((name) => [name, String(agreeingSize(name, port, own))]));
      for (const [name, text] of Object.entries(texts)) guessed[`${port}.${name}`] = text;
      return [port, { definition: bus, scope: design.constants(bus, asTexts(texts)) }];
    });
    const module = design.top(definition, values, new Map(interfaces));
    return Object.keys(guessed).length > 0 ? { module, guessed } : { module };
  }
}

export function asTexts(values: Record<string, string>): Map<string, SourceFile> {
  return new Map(Object.entries(values).map(([name, text]) => [name, new SourceFile("guess", text)]));
}

function sizesIn({ items }: Definition, scope: Scope): [string, number][] {
  return items.flatMap((item): [string, number][] => {
    const entity = item.kind === "parameter" ? memberOf(scope, item.declarator.name) : undefined;
    const value = entity?.kind === "constant" ? Number(entity.value.node.value) : 0;
    return item.kind === "parameter" && value > 0 && value <= 1024 ? [[item.declarator.name, value]] : [];
  });
}

function memberOf(scope: Scope, name: string): Entity | undefined {
  return ifModelled(() => scope.member(name));
}
