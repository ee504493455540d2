// The Verilog that Makerchip and SandPiper put around a design, and that a repository therefore lacks.
import type { MacroHost } from "../expansion.js";
import { Output } from "./output.js";
import type { Processor } from "./processor.js";
import { concatenate, Text } from "./text.js";

/** Headers that declare only what SandPiper's own output needs. */
const SANDPIPER_HEADER = /`include[ \t]*"(?:sp_\w+|sandpiper\w*)\.vh";?/g;
const INCLUDE = /`include[ \t]*"([^"\n]+)";?/g;
/** The random source of Makerchip's header, which people paste in expanded. Its last port is the output. */
const RANDOM_SOURCE = /\bpseudo_rand\s*#\([^;\n]{0,40}\)\s*pseudo_rand\s*\(\w+, *\w+, *([^;\n]{1,80})\);/g;
const HEADER_END = /output wire passed, output wire failed\);/g;

export function withMakerchipVerilog(text: Text, processor: Processor, host: MacroHost): Text {
  const shipped = (value: string, within: Text, { 0: match, index }: RegExpExecArray): Text =>
    Text.computed(value, { ...within.originOf(index, index + match.length), isShipped: true });

  const bare = text.replace(SANDPIPER_HEADER, () => "");
  const included = bare.replace(INCLUDE, (match) => {
    const supplied = match[1].includes(".") ? processor.library.textMacros.get(match[1]) : undefined;
    if (!supplied || host.findInclude(match[1], bare.originOf(match.index, match.index + 1).span.file))
      return undefined;
    const output = new Output();
    processor.scan(shipped(supplied.body.value, bare, match), output);
    return output.builder.build();
  });
  const random = included.replace(RANDOM_SOURCE, (match) =>
    shipped(`assign ${match[1]} = $hdltiming_free();`, included, match),
  );
  if (!/\bRW_rand_vect\b/.test(random.value) || /\] *RW_rand_vect *[;=]/.test(random.value)) return random;
  return random.replace(HEADER_END, (match) => {
    const origin = random.originOf(match.index, match.index + match[0].length);
    if (!origin.isShipped) return undefined;
    return concatenate(origin, [match[0], " wire [319:0] RW_rand_vect = $hdltiming_free();"]);
  });
}

/** `declared` are the modules whose header came from a macro; a comment may have removed some since. */
export function makerchipModuleOf(design: string, declared: string[]): string | undefined {
  const isPasted = /\bmodule top\([^;]*\);[^\n]*\bRW_rand_raw\b/.test(design);
  return declared.find((name) => design.includes(`module ${name}(`)) ?? (isPasted ? "top" : undefined);
}
