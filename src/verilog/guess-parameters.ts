// Library modules often have no usable defaults: a width of zero, a type of `logic`, or no value at all.
import type { Module } from "../netlist/module.js";
import type { Design } from "./elaborate/design.js";
import { parametersOf } from "./elaborate/parameters.js";
import { asTexts, BusGuess, type Guess } from "./guess/bus-guess.js";
import { failedAssertions } from "./guess/failed-assertions.js";
import { membersUsed } from "./guess/member-uses.js";
import { isOpen, openTypes } from "./guess/open-parameters.js";
import { sharedWords, wordsOf } from "./guess/sizes.js";
import type { Library } from "./library.js";
import type { Definition } from "./syntax/ast.js";

const SMALL_VALUES = [2, 4, 8, 32, 1];
const WIDE = 32;
/** Each is an elaboration. */
const MOST_ADJUSTMENTS = 12;

/**
 * The module with its defaults or, where it objects to them, with the first small values that it accepts.
 * `users` are the modules that instantiate it under guesses of their own.
 */
export function guessParameters(
  library: Library,
  design: Design,
  definition: Definition,
  users: readonly Module[],
): Guess {
  const bus = new BusGuess(library, design, definition);
  const needsStructs = openTypes(definition).some((name) => membersUsed(library, definition, name).length > 0);
  if (needsStructs || bus.interfaces.length > 0) return asUsed(definition, users) ?? adjusted(bus);
  const byDefault = design.top(definition);
  if (faults(byDefault) === 0) return { module: byDefault };
  const open = parametersOf(definition).filter(isOpen);
  let best: Guess = { module: byDefault };
  for (const value of open.length > 0 ? SMALL_VALUES : []) {
    const guessed = Object.fromEntries(
      open.map(({ type, declarator }) => [declarator.name, type === "type" ? "logic [7:0]" : String(value)]),
    );
    const module = design.top(definition, asTexts(guessed));
    if (faults(module) < faults(best.module)) best = { module, guessed };
    if (faults(module) === 0) return best;
  }
  // One value for all does not do where a width is divided among parts, or where the sizes are in a struct.
  const last = open.length > 1 || bus.hasSettings ? adjusted(bus) : best;
  if (faults(last.module) < faults(best.module)) best = last;
  if (open.length < 2 || faults(best.module) === 0) return best;
  // Each of the parts may have to hold whole bytes.
  const wide = bus.with(
    new Map([...bus.usual].map(([name, size]) => [name, wordsOf(name).includes("width") ? WIDE : size])),
  );
  return faults(wide.module) < faults(best.module) ? wide : best;
}

function faults(module: Module): number {
  return 1000 * module.objections.length + module.gaps.length;
}

function doubts(module: Module): number {
  return faults(module) + 10 * failedAssertions(module).length;
}

/** A wrapper knows best how the types and sizes of its child fit together. */
function asUsed({ span }: Definition, users: readonly Module[]): Guess | undefined {
  for (const user of users)
    for (const { module } of user.instances) {
      const values = Object.entries(module.parameters);
      if (module.span !== span || doubts(module) > 0 || values.some(([, text]) => text === "?")) continue;
      const brief = (text: string): string => (text.startsWith("struct") ? `as in ${user.name}` : text);
      return { module, guessed: Object.fromEntries(values.map(([name, text]) => [name, brief(text)])) };
    }
  return undefined;
}

/** Changes one size at a time, of those that a failed assertion seems to speak of. */
function adjusted(bus: BusGuess): Guess {
  let sizes = bus.usual;
  let best = bus.with(sizes);
  let left = MOST_ADJUSTMENTS;
  for (let isBetter = true; isBetter && doubts(best.module) > 0;) {
    const failed = failedAssertions(best.module).join(" ");
    const share = (name: string): number => sharedWords(name, failed) / wordsOf(name).length;
    const suspects = [...sizes].filter(([name]) => share(name) > 0.5).sort(([a], [b]) => share(b) - share(a));
    const changes = suspects.flatMap(([name, size]) =>
      (size < 4 ? [size + 1, size === 1 ? 4 : size - 1] : [size * 2, size >> 1]).map((value) => ({ name, value })),
    );
    isBetter = changes.some(({ name, value }) => {
      if (left-- <= 0) return false;
      const changed = new Map(sizes).set(name, value);
      const guess = bus.with(changed);
      if (doubts(guess.module) >= doubts(best.module)) return false;
      [sizes, best] = [changed, guess];
      return true;
    });
  }
  return best;
}
