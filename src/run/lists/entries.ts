// What the words of a list mean. A list can say only what the design is: nothing here names an output or a program.
import { InputError } from "../../source/input-error.js";
import { plusArgument } from "./plus-arguments.js";
import { expanded, type Word } from "./words.js";

const SPELLINGS = {
  "-f": ["-file"],
  "-F": [],
  "-I": ["-incdir", "--include", "--include-directory"],
  "-D": ["-define", "--define", "--define-macro"],
  "-U": ["--undefine-macro"],
  "-G": [],
  "-y": ["--libdir"],
  "-v": ["--libfile"],
  "--libext": ["-Y", "-libext"],
  "--top": ["-top", "--top-module", "-top-module"],
};

export interface Entry extends Word {
  flag: keyof typeof SPELLINGS | "source";
}

const FLAGS = new Map(
  Object.entries(SPELLINGS).flatMap(([flag, others]) => [flag, ...others].map((each) => [each, flag as Entry["flag"]])),
);
/** Other tools' options whose value could pass for a source or for an option of ours. */
const WITH_VALUE = /^--?(?:o|l|CFLAGS|LDFLAGS|MAKEFLAGS|FI|ccflags|config|output|exclude|xml-output)$/;
/** Other tools' options that often stand before a source, and take no value. */
const WITHOUT_VALUE = /^--?(?:sv|sverilog|v2k|endlib|full64|lint-only|cc|W.+|g20.+|.+=.*)$/;
const VERILOG = /\.(?:s?v[hip]?|vlib|vlg|vg|vm|vo|verilog|tlv)$/i;
const LIST = /\.(?:f|flist)$/i;
const OTHER_LANGUAGE =
  /\.(?:vh[do]l?|c|cc|cpp|cxx|hpp|[aoe]|so|dll|vlt|vams|tcl|do|py|[sx]dc|ucf|upf|sdf|lib|xci|mem|hex|mif|coe|psl)$/i;

export function* entriesOf(words: readonly Word[]): Generator<Entry> {
  let mayBeValue = false;
  for (let next = 0; next < words.length;) {
    const word = words[next++];
    const followsOption: boolean = mayBeValue;
    mayBeValue = false;
    // A variable may hold an option, or nothing. One that only another tool needs does not have to be set.
    const isVariable = /^\$[{(]?\w+[})]?$/.test(word.text);
    if (isVariable && followsOption && !Object.hasOwn(process.env, word.text.replace(/\W/g, ""))) continue;
    const value = isVariable ? expanded(word) : word.text;
    const text = /^[-+]/.test(value) ? value : word.text;
    const flag = FLAGS.get(text);
    const joined = joinedOption(text);
    if (flag) {
      if (next === words.length) throw new InputError(`\`${text}\` has no value.`, "add one after it.", word.at);
      yield { flag, ...words[next++] };
    } else if (joined) {
      for (const each of joined.values) yield { flag: FLAGS.get(joined.flag)!, text: each, at: word.at };
    } else if (WITH_VALUE.test(text)) next++;
    else if (text.startsWith("-")) mayBeValue = !WITHOUT_VALUE.test(text);
    else if (value === "" || text.startsWith("+") || OTHER_LANGUAGE.test(value)) continue;
    else if (followsOption && !VERILOG.test(value)) continue;
    else yield { flag: LIST.test(value) ? "-F" : "source", ...word };
  }
}

/** A wildcard such as `rtl/*` matches more than sources. */
export function looksLikeVerilog(path: string): boolean {
  return VERILOG.test(path);
}

/** An option and its values in one word: `+incdir+a+b`, `-DX=1` or `--top=core`. */
function joinedOption(text: string): { flag: string; values: string[] } | undefined {
  const [, flag, value] = /^(--[\w-]+)=(.+)$/s.exec(text) ?? /^(-[IDUy]|-G(?=\w+=))(.+)$/s.exec(text) ?? [];
  return flag && FLAGS.has(flag) ? { flag, values: [value] } : plusArgument(text);
}
