// Puts a call's arguments into a macro's body.
import type { Origin } from "../expansion.js";
import type { BlockMacro } from "./definitions.js";
import { concatenate, Text } from "./text.js";

const NUMBERED = String.raw`\$(?:[1-9]\d*|[@*#])`;

export function quotedList(list: Text[], origin: Origin): Text {
  return concatenate(
    origin,
    list.flatMap((argument, index) => [index > 0 ? ",['" : "['", argument, "']"]),
  );
}

export function plainList(list: Text[], origin: Origin): Text {
  return concatenate(origin, list.flatMap((argument) => [",", argument]).slice(1));
}

function numbered(reference: string, list: Text[], origin: Origin): Text {
  if (reference === "$#") return Text.computed(String(list.length), origin);
  if (reference === "$@") return quotedList(list, origin);
  return reference === "$*" ? plainList(list, origin) : (list[Number(reference.slice(1)) - 1] ?? Text.EMPTY);
}

/** `$1`, `$#`, `$@` and `$*`. */
export function substituteNumbered(body: Text, list: Text[], origin: Origin): Text {
  if (!body.value.includes("$")) return body;
  return body.replace(new RegExp(NUMBERED, "g"), ([reference]) => numbered(reference, list, origin));
}

/** Each parameter, prefix included, as a whole word. */
export function substituteNamed(macro: BlockMacro, body: Text, list: Text[], origin: Origin): Text {
  if (macro.isArgument) return body;
  const names = macro.parameters.map((parameter) => parameter.replace(/\?$/, ""));
  const patterns = names
    .filter((name) => /^\W{0,2}\w+$/.test(name))
    .map((name) => `${/^\w/.test(name) ? "\\b" : ""}${name.replace(/\W/g, "\\$&")}\\b`);
  return body.replace(new RegExp([...patterns, String.raw`\$[@#]`].join("|"), "g"), ([word]) => {
    const index = names.indexOf(word);
    return index < 0 ? numbered(word, list, origin) : (list[index] ?? Text.EMPTY);
  });
}
