// All macros that are code here rather than text in `contracts/tlv`.
import { evaluate } from "./arithmetic.js";
import type { Builtin, Call } from "./call.js";
import { CHOOSING_BUILTINS } from "./choosing.js";
import { DEFINING_BUILTINS } from "./defining.js";
import { Output } from "./output.js";
import { runStatements } from "./statements.js";
import { plainList, quotedList } from "./substitution.js";
import { concatenate } from "./text.js";

const MAX_REPEATS = 1000;

function calculate(call: Call): void {
  const value = call.number(0);
  if (value === undefined) return;
  const [radix, width] = [evaluate(call.value(1) || "10"), evaluate(call.value(2) || "1")];
  if (radix === undefined || radix < 2 || radix > 36 || width === undefined || width > MAX_REPEATS)
    call.write(call.markFor(`${call.value(1)}, ${call.value(2)}`));
  else call.write((value < 0 ? "-" : "") + Math.abs(value).toString(radix).padStart(width, "0"));
}

/** A macro that computes from its first argument's text. */
function ofText(compute: (value: string) => string | number | undefined): Builtin {
  return (call) => {
    if (!call.failsOn(0)) call.write(compute(call.value(0)) ?? call.markFor(call.value(0)));
  };
}

/** Stages and alignments count as their numbers, so `@2>>1` is 3. */
function evaluateStages(expression: string): number | undefined {
  return evaluate(expression.replaceAll("@", "").replace(/>>|<>/g, "+").replaceAll("<<", "-"));
}

function substring(call: Call): void {
  if (call.failsOn(0)) return;
  const start = call.number(1);
  if (start === undefined) return;
  const length = call.list.length > 2 ? call.number(2) : Infinity;
  if (length !== undefined) call.write(call.text(0).value.slice(start, start + length));
}

function comparison(expected: boolean): Builtin {
  return (call) => {
    if (!call.failsOn(0, 1)) call.write(Number((call.value(0) === call.value(1)) === expected));
  };
}

/** `m5_call(name, arguments…)`. */
function callByName(call: Call): void {
  if (call.failsOn(0)) return;
  call.expand(concatenate(call.origin, [`m5_${call.key(0)}(`, quotedList(call.list.slice(1), call.origin), ")"]));
}

/** A file of modules is read in its own right if the repository has it; only a header bears on this one. */
function includeVerilog(call: Call): void {
  if (call.failsOn(0)) return;
  const name = call.value(0).replace(/.*\//, "");
  if (/\.s?vh$|def/.test(name)) call.write(`\`include "${name}"`);
}

function hide(call: Call): void {
  for (const text of call.list) call.processor.scan(text, new Output());
}

function include(call: Call): void {
  call.processor.includes.read(call);
}

function refuseCommand(call: Call): void {
  call.write(call.mark(`\`${call.word}\` would run a command, which hdltiming never does`));
}

const COMPUTING_BUILTINS: Record<string, Builtin> = {
  calc: calculate,
  // The one name that means different things to M4 and M5.
  eval: (call) => (call.word.startsWith("m5") ? call.expand(call.text(0)) : calculate(call)),
  incr: ofText((value) => evaluate(`(${value}) + 1`)),
  decr: ofText((value) => evaluate(`(${value}) - 1`)),
  stage_eval: ofText(evaluateStages),
  stage_calc: ofText(evaluateStages),
  align: (call) => {
    if (call.failsOn(0, 1)) return;
    const difference = `(${call.value(0)}) - (${call.value(1)})`;
    call.write(evaluateStages(difference) ?? call.markFor(difference));
  },
  strip_prefix: ofText((value) => value.replace(/^\W+/, "")),
  width: ofText((value) => {
    const number = evaluate(value);
    return number === undefined ? undefined : 32 - Math.clz32(number);
  }),
  len: ofText((value) => value.length),
  length: ofText((value) => value.length),
  uppercase: ofText((value) => value.toUpperCase()),
  lowercase: ofText((value) => value.toLowerCase()),
  to_upper: ofText((value) => value.toUpperCase()),
  to_lower: ofText((value) => value.toLowerCase()),
  argn: (call) => {
    const index = call.number(0);
    if (index !== undefined) call.write(call.text(index));
  },
  shift: (call) => call.expand(quotedList(call.list.slice(1), call.origin)),
  quote: (call) => call.write(plainList(call.list, call.origin)),
  dquote: (call) => call.write(quotedList(call.list, call.origin)),
  nquote: (call) => {
    const depth = call.number(0);
    if (depth === undefined) return;
    const extra = Math.min(Math.max(depth - 1, 0), MAX_REPEATS);
    call.write(
      concatenate(call.origin, ["['".repeat(extra), plainList(call.list.slice(1), call.origin), "']".repeat(extra)]),
    );
  },
  substr: substring,
  eq: comparison(true),
  neq: comparison(false),
  call: callByName,
  sv_include_url: includeVerilog,
  __line__: (call) => call.write(call.origin.span.file.position(call.origin.span.start).line),
  __file__: (call) => call.write(call.origin.span.file.path),
  get: (call) => call.write(call.processor.variable(call.key(0), call)),
  value_of: (call) => call.write(call.processor.variable(call.key(0), call)),
  defn: (call) => call.write(call.processor.variable(call.key(0, false), call)),
  plus_inst_id: (call) => call.write(call.processor.blockCalls.instance),
  hide,
  definitions: hide,
  run_code: (call) => runStatements(call.processor, call.text(0), call.output),
  run_scope: (call) => call.processor.inScope(() => runStatements(call.processor, call.text(0), call.output)),
  include,
  sinclude: include,
  include_lib: include,
  include_url: include,
  syscmd: refuseCommand,
  esyscmd: refuseCommand,
  note_makerchip_module: (call) => {
    call.processor.makerchipModules.push(call.value(0));
  },
};

export const BUILTINS = new Map(Object.entries({ ...DEFINING_BUILTINS, ...CHOOSING_BUILTINS, ...COMPUTING_BUILTINS }));

/** These take a macro's name first, which people often leave unquoted. */
export const TAKES_NAME = new Set([...Object.keys(DEFINING_BUILTINS), "ifdef", "forloop", "defn"]);
