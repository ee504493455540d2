// How a file in another language joins the library.
import type { SourceFile } from "../source/source-file.js";
import type { ParsedFile } from "./syntax/ast.js";
import type { PreprocessorHost } from "./syntax/preprocessor.js";
import type { FileScan } from "./syntax/scan.js";

/** The offsets and spans that `scan` and `parse` give are those of the user's file. */
export interface Translation {
  readonly verilog: SourceFile;
  scan(): FileScan;
  parse(parseVerilog: (file: SourceFile) => ParsedFile): ParsedFile;
}

/** Gives undefined for a file that is Verilog already. */
export type Translator = (file: SourceFile, host: Pick<PreprocessorHost, "findInclude">) => Translation | undefined;
