// The built-in macros that choose and repeat.
import type { Builtin, Call } from "./call.js";
import { PREFIX } from "./definitions.js";

/** Expands the arm at `index`, if there is one, and notes for a following `else` whether a condition held. */
function take(call: Call, index: number, hasHeld: boolean): void {
  call.expandArm(index);
  call.processor.lastCondition = hasHeld;
}

/** Groups of `size` arguments, each a condition and its arm, then perhaps one arm for the rest. */
function chain(size: number, holds: (call: Call, index: number) => boolean | undefined): Builtin {
  return (call) => {
    let index = 0;
    for (; index + size <= call.list.length; index += size) {
      const verdict = holds(call, index);
      if (verdict === undefined) {
        call.processor.lastCondition = call.markFor(call.value(index) + call.value(index + size - 2));
        return;
      }
      if (verdict) return take(call, index + size - 1, true);
    }
    take(call, index > 0 ? index : call.list.length, index < call.list.length);
  };
}

function isTrue(call: Call, index: number): boolean | undefined {
  const value = call.number(index);
  return value === undefined ? undefined : value !== 0;
}

function areEqual(call: Call, index: number): boolean | undefined {
  return call.failsOn(index, index + 1) ? undefined : call.value(index) === call.value(index + 1);
}

function not(test: typeof isTrue): typeof isTrue {
  return (call, index) => {
    const verdict = test(call, index);
    return verdict === undefined ? undefined : !verdict;
  };
}

function isDefined(call: Call, index: number): boolean | undefined {
  if (call.failsOn(index)) return undefined;
  const { definitions, unknowns } = call.processor;
  const key = call.key(index, !call.word.endsWith("_ifdef"));
  const macro = definitions.get(key);
  if (macro && unknowns.within(macro.body.value)) call.giveUp(call.markFor(macro.body.value));
  else if (macro || key === "MAKERCHIP" || !definitions.isIncomplete) return macro !== undefined;
  else call.giveUp(call.mark(`\`${call.value(index)}\` may be defined by a library or macro that was not read`));
  return undefined;
}

function isDefinedAs(call: Call, index: number): boolean | undefined {
  const verdict = isDefined(call, index);
  if (!verdict) return verdict;
  if (call.failsOn(index + 1)) return undefined;
  return call.processor.definitions.get(call.key(index))!.body.value.trim() === call.value(index + 1);
}

function otherwise(next: Builtin): Builtin {
  return (call) => {
    const { lastCondition } = call.processor;
    if (typeof lastCondition !== "boolean") call.giveUp(call.markFor(lastCondition.value));
    else if (!lastCondition) next(call);
  };
}

/** `case(Variable, value, arm, …, default)`. */
function chooseCase(call: Call): void {
  // M4's own takes the value itself as well.
  const isValue = call.word.startsWith("m4") && !PREFIX.test(call.value(0));
  const { value } = isValue ? call.text(0) : call.processor.variable(call.key(0), call);
  if (call.processor.unknowns.within(value)) return call.giveUp(call.markFor(value));
  let index = 1;
  for (; index + 1 < call.list.length; index += 2) {
    if (call.failsOn(index)) return;
    if (call.value(index) === value.trim()) return take(call, index + 1, true);
  }
  take(call, index, index < call.list.length);
}

function repeat(call: Call, key: string, from: number | undefined, to: number | undefined, bodyIndex: number): void {
  if (from === undefined || to === undefined) return;
  const { definitions, budget } = call.processor;
  for (let count = from; count < to; count++) {
    budget.step();
    definitions.push(key, { kind: "variable", body: call.computed(count) });
    call.expandArm(bodyIndex);
    definitions.pop(key);
  }
}

export const CHOOSING_BUILTINS: Record<string, Builtin> = {
  ifelse: chain(3, areEqual),
  ifelse_block: chain(3, areEqual),
  if_eq: chain(3, areEqual),
  if_eq_block: chain(3, areEqual),
  if_neq: chain(3, not(areEqual)),
  if: chain(2, isTrue),
  ifexpr: chain(2, isTrue),
  unless: chain(2, not(isTrue)),
  ifdef: chain(2, isDefined),
  if_def: chain(2, isDefined),
  if_var_def: chain(2, isDefined),
  if_ndef: chain(2, not(isDefined)),
  if_var_ndef: chain(2, not(isDefined)),
  if_defined_as: chain(3, isDefinedAs),
  else: otherwise((call) => take(call, 0, true)),
  else_if: otherwise(chain(2, isTrue)),
  case: chooseCase,
  repeat: (call) => repeat(call, "LoopCnt", 0, call.number(0), 1),
  forloop: (call) => {
    const from = call.number(1);
    if (from !== undefined) repeat(call, call.key(0, call.word.includes("+")), from, call.number(2), 3);
  },
};
