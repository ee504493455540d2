// The built-in macros that define others.
import { evaluate } from "./arithmetic.js";
import type { Builtin, Call } from "./call.js";
import type { TextMacro } from "./definitions.js";
import { concatenate, type Text } from "./text.js";

function isDefined(call: Call, key: string): boolean {
  return call.processor.definitions.get(key) !== undefined;
}

/** Takes names and values in pairs. A name may follow a description, which has a space in it. */
function definePairs(kind: TextMacro["kind"], isDefault = false): Builtin {
  return (call) => {
    for (let index = 0; index < call.list.length; index += 2) {
      if (/^#|\s/.test(call.value(index))) index++;
      const key = call.key(index);
      if (isDefault && isDefined(call, key)) continue;
      call.processor.declare(key, { kind, body: isDefault ? defaultOf(call, key, index + 1) : call.text(index + 1) });
    }
  };
}

function defaultOf(call: Call, key: string, index: number): Text {
  if (!call.processor.definitions.isIncomplete) return call.text(index);
  return call.mark(`\`${key}\` may have been set by a library or macro that was not read`);
}

function step(sign: number): Builtin {
  return (call) => {
    const sum = `(${call.processor.variable(call.key(0), call).value}) + ${sign} * (${call.value(1) || "1"})`;
    const value = evaluate(sum);
    const body = value === undefined ? call.markFor(sum) : call.computed(value);
    call.processor.definitions.set(call.key(0), { kind: "variable", body });
  };
}

function bitsToHold(value: number): number {
  return Math.max(1, 32 - Math.clz32(value));
}

function defineRange(call: Call, key: string, highText: string, lowText: string, isHierarchy: boolean): void {
  const [high, low] = [evaluate(highText), evaluate(lowText)];
  const unknown = (text: string): Text => call.markFor(text);
  const fromHigh = (compute: (high: number) => number): Text =>
    high === undefined ? unknown(highText) : call.computed(compute(high));
  const min = low === undefined ? unknown(lowText) : call.computed(low);
  const max = fromHigh((value) => value - 1);
  const range = concatenate(call.origin, [max, ":", min]);
  const count = low === undefined ? min : fromHigh((value) => value - low);
  const values: Record<string, Text> = {
    HIGH: fromHigh(Number),
    LOW: min,
    MAX: max,
    MIN: min,
    CNT: count,
    RANGE: range,
  };
  if (isHierarchy) {
    values.HIER = concatenate(call.origin, [`${key.toLowerCase()}[`, range, "]"]);
    values.INDEX_CNT = values.INDEX_HIGH = fromHigh((value) => bitsToHold(value - 1));
    values.INDEX_MAX = fromHigh((value) => bitsToHold(value - 1) - 1);
    values.INDEX_MIN = values.INDEX_LOW = call.computed(0);
    values.INDEX_RANGE = concatenate(call.origin, [values.INDEX_MAX, ":0"]);
  }
  for (const [suffix, body] of Object.entries(values))
    call.processor.definitions.set(`${key}_${suffix}`, { kind: "variable", body });
}

function defineFunction(call: Call): void {
  const parameters = call.list.slice(1, -1).map((parameter) => parameter.value.trim().replace(/:[^]*/, ""));
  const body = call.text(call.list.length - 1);
  call.processor.declare(call.key(0), { kind: "function", parameters, body });
}

function defineLast(kind: TextMacro["kind"]): Builtin {
  return (call) => call.processor.declare(call.key(0), { kind, body: call.text(Math.max(1, call.list.length - 1)) });
}

/** Counts a program's instructions; their encoding does not bear on timing. */
function countInstructions(call: Call, count: number): void {
  const { definitions } = call.processor;
  const before = definitions.get("NUM_INSTRS")?.body.value ?? "0";
  const total = evaluate(`${before} + ${count}`);
  definitions.set("NUM_INSTRS", {
    kind: "variable",
    body: total === undefined ? call.markFor(before) : call.computed(total),
  });
}

function assemble(call: Call): void {
  const lines = call.value(0).split("\n");
  countInstructions(call, lines.filter((line) => /^\s*(?:[\w.]+:\s*)?[A-Za-z][\w.]*(?:\s|$)/.test(line)).length);
}

export const DEFINING_BUILTINS: Record<string, Builtin> = {
  define: (call) => call.processor.definitions.set(call.key(0, false), { kind: "macro", body: call.text(1) }),
  pushdef: (call) => call.processor.definitions.push(call.key(0, false), { kind: "macro", body: call.text(1) }),
  popdef: (call) => call.processor.definitions.pop(call.key(0, false)),
  undefine: (call) => call.processor.definitions.pop(call.key(0, false)),
  default: (call) => {
    if (!isDefined(call, call.key(0)))
      call.processor.declare(call.key(0), { kind: "macro", body: defaultOf(call, call.key(0), 1) });
  },
  def: definePairs("macro"),
  default_def: definePairs("macro", true),
  var: definePairs("variable"),
  vars: definePairs("variable"),
  universal_var: definePairs("variable"),
  universal_vars: definePairs("variable"),
  default_var: definePairs("variable", true),
  default_vars: definePairs("variable", true),
  set: (call) => call.processor.definitions.set(call.key(0), { kind: "variable", body: call.text(1) }),
  append_var: (call) => {
    const body = concatenate(call.origin, [call.processor.variable(call.key(0), call), call.text(1)]);
    call.processor.definitions.set(call.key(0), { kind: "variable", body });
  },
  push: (call) => call.processor.definitions.push(call.key(0), { kind: "macro", body: call.text(1) }),
  push_var: (call) => call.processor.definitions.push(call.key(0), { kind: "variable", body: call.text(1) }),
  pop: (call) => call.processor.definitions.pop(call.key(0)),
  macro: defineLast("macro"),
  fn: defineFunction,
  TLV_fn: defineFunction,
  increment: step(1),
  decrement: step(-1),
  define_hier: (call) => defineRange(call, call.key(0), call.value(1), call.value(2) || "0", true),
  define_vector: (call) => defineRange(call, call.key(0), call.value(1), call.value(2) || "0", false),
  asm: (call) => countInstructions(call, 1),
  assemble,
};
