// The shipped descriptions of well-known libraries, in `contracts/tlv`.
import { readdirSync, readFileSync } from "node:fs";
import { decode } from "../../source/decode.js";
import { packagePath } from "../../source/package-root.js";
import { SourceFile } from "../../source/source-file.js";
import type { BlockMacro, TextMacro } from "./definitions.js";
import { bodyOf, regionsOf } from "./regions.js";
import { readArguments } from "./syntax.js";
import type { Text } from "./text.js";

export class Library {
  readonly textMacros = new Map<string, TextMacro>();
  private readonly settings: { fragment: string; statements: Text }[] = [];
  private readonly blocks: BlockMacro[] = [];
  private readonly fileNames = new Set<string>();

  constructor(files: SourceFile[]) {
    for (const region of files.flatMap((file) => regionsOf(bodyOf(file, true)))) {
      if (region.kind === "macro") this.blocks.push(region.macro);
      else if (region.kind === "m5") this.readDeclarations(region.text);
    }
  }

  /** Whether the path or URL names a library that is described here. */
  describes(name: string): boolean {
    return this.fileNames.has(name.slice(name.lastIndexOf("/") + 1));
  }

  /** The M5 statements that including this path or URL amounts to. */
  settingsOf(name: string): Text[] {
    return this.settings
      .filter(({ fragment }) => name.toLowerCase().includes(fragment))
      .map(({ statements }) => statements);
  }

  /** A parameter that ends in `?` may be left out. */
  blockMacro(name: string, argumentCount: number): BlockMacro | undefined {
    return this.blocks.find(
      ({ name: candidate, parameters }) =>
        candidate === name &&
        argumentCount <= parameters.length &&
        parameters.slice(argumentCount).every((parameter) => parameter.endsWith("?")),
    );
  }

  /** Reads `describes(file, …)`, `on_include(part of a URL, [statements])` and `macro(name, ['body'])`. */
  private readDeclarations(text: Text): void {
    for (const match of text.value.matchAll(/^ {3}(describes|on_include|macro)(?=\()/gm)) {
      const list = readArguments(text, match.index + match[0].length)!.list.map((argument) => argument.text);
      if (match[1] === "describes") for (const name of list) this.fileNames.add(name.value);
      else if (match[1] === "on_include") this.settings.push({ fragment: list[0].value, statements: list[1] });
      else this.textMacros.set(list[0].value, { kind: "macro", body: list[1].slice(2, list[1].value.length - 2) });
    }
  }
}

let shipped: Library | undefined;

export function shippedLibrary(): Library {
  const read = (name: string): SourceFile =>
    new SourceFile(`contracts/tlv/${name}`, decode(readFileSync(packagePath("contracts", "tlv", name))));
  return (shipped ??= new Library(readdirSync(packagePath("contracts", "tlv")).sort().map(read)));
}
