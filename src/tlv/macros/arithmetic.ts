// The integer expressions of `m4_eval` and `m5_calc`: C's operators and `**`, on 32 bits.

type Operation = (left: number, right: number) => number;

/** From the loosest binding to the tightest. */
const LEVELS: Record<string, Operation>[] = [
  { "||": (a, b) => Number(a !== 0 || b !== 0) },
  { "&&": (a, b) => Number(a !== 0 && b !== 0) },
  { "|": (a, b) => a | b },
  { "^": (a, b) => a ^ b },
  { "&": (a, b) => a & b },
  { "==": (a, b) => Number(a === b), "!=": (a, b) => Number(a !== b) },
  {
    "<": (a, b) => Number(a < b),
    "<=": (a, b) => Number(a <= b),
    ">": (a, b) => Number(a > b),
    ">=": (a, b) => Number(a >= b),
  },
  { "<<": (a, b) => a << b, ">>": (a, b) => a >> b },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": Math.imul, "/": (a, b) => a / b, "%": (a, b) => a % b },
  { "**": (a, b) => (b < 0 ? NaN : a ** b) },
];

const BINARY = new Map(
  LEVELS.flatMap((operations, level) =>
    Object.entries(operations).map(([symbol, apply]) => [symbol, { level, apply }] as const),
  ),
);

const UNARY = new Map<string, (operand: number) => number>([
  ["-", (a): number => -a | 0],
  ["+", (a): number => a],
  ["~", (a): number => ~a],
  ["!", (a): number => Number(a === 0)],
]);

/** Keeps the recursion shallow. */
const MAX_TOKENS = 1000;

/** Undefined if it is no expression, or has no value. */
export function evaluate(expression: string): number | undefined {
  const tokens = expression.match(/\w+|\*\*|<<|>>|[<>=!]=|&&|\|\||\S/g) ?? [];
  let at = 0;
  let isValid = tokens.length <= MAX_TOKENS;

  function checked(value: number): number {
    isValid &&= Number.isFinite(value);
    return value | 0;
  }

  function operand(): number {
    const token = tokens[at++] ?? "?";
    const unary = UNARY.get(token);
    if (unary) return unary(operand());
    if (token !== "(") return checked(/^0[0-7]+$/.test(token) ? parseInt(token, 8) : Number(token));
    const value = binary(0);
    isValid &&= tokens[at++] === ")";
    return value;
  }

  function binary(minimum: number): number {
    let left = operand();
    for (let next; (next = BINARY.get(tokens[at])) && next.level >= minimum;) {
      const isRightToLeft = tokens[at++] === "**";
      left = checked(next.apply(left, binary(isRightToLeft ? next.level : next.level + 1)));
    }
    return left;
  }

  const value = isValid ? binary(0) : undefined;
  return isValid && at === tokens.length ? value : undefined;
}
