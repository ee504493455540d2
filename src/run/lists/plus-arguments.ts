const FLAGS = new Map([
  ["incdir", "-I"],
  ["define", "-D"],
  ["libext", "--libext"],
  ["libdir", "-y"],
]);

/** `+incdir+a+b` as the flag `-I` with two values; undefined for any other word. */
export function plusArgument(word: string): { flag: string; values: string[] } | undefined {
  const [, name = "", rest = ""] = /^\+(\w+)\+(.*)$/s.exec(word) ?? [];
  const flag = FLAGS.get(name.toLowerCase());
  if (!flag) return undefined;
  // In `+define+N=W+1`, no macro's name follows the last plus, so it is a sum.
  const separator = flag === "-D" ? /\+(?=\+|$|\$|[A-Za-z_][\w$]*(?:[=+]|$))/ : "+";
  return { flag, values: rest.split(separator).filter((value) => value !== "") };
}

/** Rewrites a command line, since the parser would take `+incdir+…` for a path. */
export function withPlusArgumentsAsFlags(words: readonly string[]): string[] {
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  return words.flatMap((word, position) => {
    const plus = position < end ? plusArgument(word) : undefined;
    return plus ? plus.values.flatMap((value) => [plus.flag, value]) : [word];
  });
}
