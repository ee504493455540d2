// The expression in brackets that `ifdef, `ifndef and `elsif may take (IEEE 1800-2023, 22.6).
import { triviaEnd } from "./characters.js";

const TOKEN = /<->|->|&&|\|\||[!()]|[A-Za-z_][\w$]*/y;
const MOST_TOKENS = 1000;

export interface MacroCondition {
  holds: boolean;
  end: number;
}

/** `start` is at the opening bracket. Undefined if it is malformed. `isDefined` is asked about every name. */
export function readMacroCondition(
  text: string,
  start: number,
  isDefined: (name: string) => boolean,
): MacroCondition | undefined {
  const tokens: string[] = [];
  let end = start;
  for (let depth = 0; depth > 0 || tokens.length === 0; end = TOKEN.lastIndex) {
    TOKEN.lastIndex = triviaEnd(text, end);
    const token = TOKEN.exec(text)?.[0];
    if (!token || tokens.push(token) > MOST_TOKENS) return undefined;
    depth += token === "(" ? 1 : token === ")" ? -1 : 0;
  }

  let [at, isWellFormed] = [0, true];
  const accept = (token: string): boolean => tokens[at] === token && ++at > 0;
  const operand = (): boolean => {
    if (accept("!")) return !operand();
    if (!accept("(")) {
      const name = tokens[at++] ?? "";
      isWellFormed &&= /^\w/.test(name);
      return isDefined(name);
    }
    const value = implication();
    isWellFormed &&= accept(")");
    return value;
  };
  const joined = (operator: string, read: () => boolean): boolean[] => {
    const values = [read()];
    while (accept(operator)) values.push(read());
    return values;
  };
  const implication = (): boolean => {
    const left = joined("||", () => joined("&&", operand).every(Boolean)).some(Boolean);
    if (accept("->")) return implication() || !left;
    return accept("<->") ? implication() === left : left;
  };
  const holds = operand();
  return isWellFormed ? { holds, end } : undefined;
}
