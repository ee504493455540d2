// Turns a TL-Verilog file into plain TL-X.
import type { SourceFile, Span } from "../../source/source-file.js";
import { emptyExpansion, originAt, type ExpandedFile, type MacroHost, type Origin } from "../expansion.js";
import { Call } from "./call.js";
import type { BlockMacro } from "./definitions.js";
import { makerchipModuleOf, withMakerchipVerilog } from "./makerchip.js";
import { Output } from "./output.js";
import { FileRefused, Processor } from "./processor.js";
import { bodyOf, formatLineOf, regionsOf } from "./regions.js";
import { LEVEL } from "./syntax.js";
import { concatenate, LimitReached, Text } from "./text.js";
import type { Unknowns } from "./unknowns.js";

/** Never throws: what cannot be expanded is an unknown or, if it is the whole file, a failure. */
export function expandFile(file: SourceFile, host: MacroHost): ExpandedFile {
  const format = formatLineOf(file);
  if (!format) {
    const span = { file, start: 0, end: file.lineText(1).length };
    return failed(
      span,
      "it does not start with a TL-Verilog format line",
      "start it with `\\m5_TLV_version 1d: tl-x.org`",
    );
  }
  if (format.version !== "1d")
    return failed(format.span, `it is written in TL-X ${format.version}, and only 1d is read`, "convert it to 1d");
  try {
    return expandRegions(file, host, format.usesMacros, originAt(format.span));
  } catch (error) {
    const remedy = "give each recursion and loop an end, and close each quote and argument list";
    if (error instanceof FileRefused) return failed(error.span, error.message, remedy);
    if (error instanceof LimitReached) return failed(format.span, `it ${error.message}`, remedy);
    throw error;
  }
}

function failed(span: Span, cause: string, remedy: string): ExpandedFile {
  return { failure: { span, cause, remedy }, design: emptyExpansion(span), uncalled: [] };
}

function expandRegions(file: SourceFile, host: MacroHost, usesMacros: boolean, start: Origin): ExpandedFile {
  const processor = new Processor(file, host);
  const regions = regionsOf(bodyOf(file));
  const macros = regions.flatMap((region) => (region.kind === "macro" ? [region.macro] : []));
  // A call may come before the definition; where a name is defined again, source order decides.
  for (const macro of macros.toReversed()) processor.definitions.blocks.set(macro.name, macro);
  const output = new Output();
  output.builder.write("\n", start);
  // People forget to ask for macros in the format line.
  if (usesMacros || macros.length > 0 || /^[ \t]*m[45][_+]\w+/m.test(file.text))
    processor.readRegions(regions, output, false);
  else output.builder.add(bodyOf(file));
  const design = processor.unknowns.finish(withMakerchipVerilog(output.builder.build(), processor, host));
  const makerchipModule = makerchipModuleOf(design.text, processor.makerchipModules);
  return { design, makerchipModule, uncalled: expandUncalled(processor, macros) };
}

/** Later macros go first: they tend to call the earlier ones, which then need no stand-ins. */
function expandUncalled(processor: Processor, macros: BlockMacro[]): ExpandedFile["uncalled"] {
  const uncalled: ExpandedFile["uncalled"] = [];
  const { definitions, blockCalls, unknowns } = processor;
  for (const macro of macros.toReversed()) {
    if (blockCalls.called.has(macro)) continue;
    const { name, span } = macro;
    const origin = originAt(span);
    const output = new Output();
    output.builder.write(`\\TLV\n${LEVEL}`, origin);
    processor.definitions = definitions.copy();
    // Its callers may define anything first.
    processor.definitions.isIncomplete = true;
    const list = macro.parameters.map((parameter) => standIn(parameter, origin, unknowns));
    const call = new Call(processor, `m4+${name}`, list, origin, output);
    try {
      processor.guarded(call.word, origin, output, () => blockCalls.expand(macro, call));
    } catch (error) {
      if (!(error instanceof FileRefused)) throw error;
      break;
    }
    uncalled.unshift({ name, span, body: unknowns.finish(output.builder.build()) });
  }
  return uncalled;
}

function standIn(parameter: string, origin: Origin, unknowns: Unknowns): Text {
  const named = /^([/|]|\$+)_*(\w+)$/.exec(parameter);
  if (named) return Text.computed(`${named[1]}${/^[A-Z][a-z]/.test(named[2]) ? "Arg" : "arg_"}${named[2]}`, origin);
  return concatenate(origin, [parameter.startsWith("@") ? "@" : "", unknowns.mark({ span: origin.span }, origin)]);
}
