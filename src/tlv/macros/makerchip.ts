// The Verilog that Makerchip and its libraries put around a design, and that a repository therefore lacks.
import { INTRINSIC_PREFIX } from "../../verilog/elaborate/intrinsics.js";
import type { MacroHost } from "../expansion.js";
import { withoutComments } from "./comments.js";
import { Output } from "./output.js";
import type { Processor } from "./processor.js";
import { Text } from "./text.js";

/** Headers that declare only what SandPiper's own output needs. */
const SANDPIPER_HEADER = /`include[ \t]*"(?:sp_\w+|sandpiper\w*)\.vh";?/g;
const INCLUDE = /`include[ \t]*"([^"\n]+)";?/g;
/** The random source of Makerchip's header, which people paste in expanded. Its last port is the output. */
const RANDOM_SOURCE = /\bpseudo_rand\s*#\([^;\n]{0,40}\)\s*pseudo_rand\s*\(\w+, *\w+, *([^;\n]{1,80})\);/g;
const HEADER_END = /output wire passed, output wire failed\);/g;
const RANDOM_VECTORS = { RW_rand_raw: 257, RW_rand_vect: 320 };
const BOARD_INPUT = /logic \[\d+:0\] (slideswitch|push);/g;
const MAKERCHIP_PORTS = "clk cyc_cnt failed passed reset";

export function withMakerchipVerilog(expanded: Text, processor: Processor, host: MacroHost): Text {
  const text = withSuppliedFiles(withoutComments(expanded), processor, host);
  return withProgram(withBoardInputs(withRandomSource(text)), processor);
}

/** `declared` are the modules whose header came from a macro. People also write Makerchip's header out. */
export function makerchipModuleOf(design: string, declared: string[]): string | undefined {
  const ports = /\bmodule\s+top\s*\(([^;]{0,400})\);/.exec(design)?.[1].match(/\w+(?=\s*(?:,|$))/g);
  const isWrittenOut = ports?.sort().join(" ") === MAKERCHIP_PORTS;
  return declared.find((name) => design.includes(`module ${name}(`)) ?? (isWrittenOut ? "top" : undefined);
}

/** Text that takes the place of a match. */
function supplied(value: string, text: Text, { 0: match, index }: RegExpExecArray): Text {
  return Text.computed(value, { ...text.originOf(index, index + match.length), isShipped: true });
}

/** Adds Verilog after each match that a shipped macro made. */
function appendToShipped(text: Text, pattern: RegExp, addition: (match: RegExpExecArray) => string): Text {
  return text.replace(pattern, (match) =>
    text.originOf(match.index, match.index + 1).isShipped
      ? supplied(match[0] + addition(match), text, match)
      : undefined,
  );
}

function lacksDeclaration(source: string, name: string): boolean {
  return new RegExp(`(?<![$.\\w])${name}\\b`).test(source) && !new RegExp(`\\][ \\t]*${name}\\b`).test(source);
}

function withSuppliedFiles(text: Text, processor: Processor, host: MacroHost): Text {
  const bare = text.replace(SANDPIPER_HEADER, () => "");
  return bare.replace(INCLUDE, (match) => {
    const described = match[1].includes(".") ? processor.library.textMacros.get(match[1]) : undefined;
    if (!described || host.findInclude(match[1], bare.originOf(match.index, match.index + 1).span.file))
      return undefined;
    const output = new Output();
    processor.scan(supplied(described.body.value, bare, match), output);
    return output.builder.build();
  });
}

function withRandomSource(text: Text): Text {
  const declarations = Object.entries(RANDOM_VECTORS)
    .filter(([name]) => lacksDeclaration(text.value, name))
    .map(([name, width]) => ` wire [${width - 1}:0] ${name} = ${INTRINSIC_PREFIX}free();`);
  const declared = appendToShipped(text, HEADER_END, () => declarations.join(""));
  return declared.replace(RANDOM_SOURCE, (match) =>
    supplied(`assign ${match[1]} = ${INTRINSIC_PREFIX}free();`, declared, match),
  );
}

/** The lab's switches and buttons are stimulus, unless the design drives them itself. */
function withBoardInputs(text: Text): Text {
  return appendToShipped(text, BOARD_INPUT, ([, name]) => {
    const isDriven = new RegExp(`(?<![$\\w])${name}(?:\\\\?\\[[^\\]\\n]*\\])?\\s*<?=(?!=)`).test(text.value);
    return isDriven ? "" : ` assign ${name} = ${INTRINSIC_PREFIX}free();`;
  });
}

/** The libraries keep the assembled program in `instrs`, which a design may read. */
function withProgram(text: Text, processor: Processor): Text {
  const count = Number(processor.definitions.get("NUM_INSTRS")?.body.value);
  if (!(count > 0) || !lacksDeclaration(text.value, "instrs")) return text;
  const declaration = `wire [${count - 1}:0][31:0] instrs = ${INTRINSIC_PREFIX}unknown("the program is not assembled");`;
  const first = text.value.search(/^\\TLV\b/m);
  return text.replace(/^\\TLV\b/gm, (match) =>
    match.index === first ? supplied(`\\SV\n   ${declaration}\n\\TLV`, text, match) : undefined,
  );
}
