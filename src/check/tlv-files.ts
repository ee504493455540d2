// The TL-Verilog files of a repository, each translated when the library first meets it.
import type { SourceFile } from "../source/source-file.js";
import type { Flaw } from "../tlv/flaws.js";
import { TlvFile } from "../tlv/front-end.js";
import type { Definition } from "../verilog/syntax/ast.js";
import type { Translator } from "../verilog/translation.js";
import { isTlvFile } from "./file-kinds.js";
import { asGap } from "./internal-error.js";

export class TlvFiles {
  private readonly files = new Map<SourceFile, TlvFile>();

  readonly translate: Translator = (file, host) => {
    if (!isTlvFile(file.path)) return undefined;
    const translated = new TlvFile(file, host, asGap);
    this.files.set(file, translated);
    return translated;
  };

  of(file: SourceFile): TlvFile | undefined {
    return this.files.get(file);
  }

  flawsOf({ name, span }: Definition): Flaw[] {
    return this.files.get(span.file)?.flawsOf(name) ?? [];
  }
}
