// Reads the simplest assertions of a module, as its simulator would see them.
import { SourceFile, type Span } from "../../source/source-file.js";
import { preprocess, type PreprocessorHost } from "./preprocessor.js";
import type { Token } from "./tokens.js";

export interface Assertion {
  /** An expression that holds in every cycle. It does not parse if the property spans several. */
  condition: SourceFile;
  span: Span;
}

export function assertionsOf(module: string, file: SourceFile, host: PreprocessorHost): Assertion[] {
  const defines = Object.fromEntries(Object.entries(host.defines).filter(([name]) => name !== "SYNTHESIS"));
  const { tokens } = preprocess(file, { ...host, defines, readsSimulationCode: true });
  const built = new Set(preprocess(file, host).tokens.map(keyOf));
  const helpers = new Map<string, string>();
  const spelt = (part: readonly Token[]): string =>
    part.map(({ text }, at) => (part[at - 1]?.text !== "." && helpers.get(text)) || text).join(" ");
  const assertions: Assertion[] = [];
  let openBlocks = 0;
  const start = tokens.findIndex((_, at) => moduleNameAt(tokens, at) === module);
  for (let at = start; at >= 0 && at < tokens.length - 2 && tokens[at].kind !== "endmodule"; at++) {
    const { kind } = tokens[at];
    openBlocks += kind === "begin" ? 1 : kind === "end" ? -1 : 0;
    if (openBlocks === 0 && kind === "always")
      assertions.push(...stopsIn(tokens, at, (part) => new SourceFile(file.path, `!${spelt(part)}`)));
    if (openBlocks === 0 && kind === "wire" && !built.has(keyOf(tokens[at]))) {
      // A wire that only the simulator sees is not in the netlist, so its value stands in for it.
      const declaration = spelt(
        tokens.slice(
          at + 1,
          tokens.findIndex(({ kind: each }, end) => end > at && each === ";"),
        ),
      );
      const [, top = "0", name, value] = /^(?:\[ (\d+) : 0 \] )?(\w+) = ([^]+)$/.exec(declaration) ?? [];
      if (name) helpers.set(name, `{${Number(top) + 1}'(${value})}`);
    }
    // Inside a block, an assertion may hold only under some parameters or conditions.
    if (openBlocks > 0 || (kind !== "assert" && kind !== "assume") || tokens[at + 1].kind !== "property") continue;
    const label = tokens[at - 1].text === ":" ? 2 : 0;
    // The same goes for one that is an arm by itself.
    if (opensArm(tokens[at - 1 - label])) continue;
    const property = tokens.slice(at + 3, closing(tokens, at + 2));
    assertions.push({ condition: new SourceFile(file.path, conditionOf(property)), span: tokens[at] });
  }
  return assertions;
}

function moduleNameAt(tokens: readonly Token[], at: number): string | undefined {
  if (tokens[at].kind !== "module" && tokens[at].kind !== "macromodule") return undefined;
  const { kind } = tokens[at + 1];
  return tokens[at + (kind === "automatic" || kind === "static" ? 2 : 1)].text;
}

/** Whether what follows a token is the whole arm of an `if`, a `for` or a `case`. */
function opensArm({ text }: Token): boolean {
  return text === ")" || text === "else" || text === ":";
}

function keyOf({ file, start }: Token): string {
  return `${file.path}:${start}`;
}

/** Chisel writes an assertion as an `if` in a clocked block, which does nothing but stop the simulation. */
function stopsIn(tokens: readonly Token[], always: number, negated: (condition: Token[]) => SourceFile): Assertion[] {
  if (opensArm(tokens[always - 1]) || tokens.at(always + 3)?.kind !== "posedge") return [];
  const start = closing(tokens, always + 2) + 1;
  if (tokens.at(start)?.kind !== "begin") return [];
  const stops: Assertion[] = [];
  for (let at = start + 1; tokens.at(at)?.kind === "if";) {
    const body = closing(tokens, at + 1) + 1;
    if (tokens.at(body)?.kind !== "begin") break;
    const end = closing(tokens, body, "begin", "end");
    if (tokens.slice(body, end).some((token, offset) => token.text === "$fatal" && isSure(tokens, body, body + offset)))
      stops.push({ condition: negated(tokens.slice(at + 1, body)), span: tokens[at] });
    at = end + 1;
  }
  return stops;
}

/** Whether no signal has a say in reaching a statement from the start of its block: `if (1)` is a macro's switch. */
function isSure(tokens: readonly Token[], block: number, statement: number): boolean {
  return tokens.slice(block, statement).every(({ kind, text }, offset) => {
    if (kind !== "if") return kind !== "else" && !text.startsWith("case");
    const open = block + offset + 1;
    return tokens.slice(open, closing(tokens, open)).every((token) => token.text === "1" || "()".includes(token.kind));
  });
}

function conditionOf(property: Token[]): string {
  const [first] = property;
  if (property.length === 0) return "";
  if (first.text === "@") return conditionOf(property.slice(closing(property, 1) + 1));
  if (first.text === "disable") {
    const end = closing(property, 2);
    return `(${conditionOf(property.slice(3, end))}) || (${conditionOf(property.slice(end + 1))})`;
  }
  if (first.text === "not") return `!(${conditionOf(property.slice(1))})`;
  if (first.text === "(" && closing(property, 0) === property.length - 1) return conditionOf(property.slice(1, -1));
  const [antecedent, ...consequent] = property
    .map((token) => token.text)
    .join(" ")
    .split(/\| ?->/);
  return consequent.length === 1
    ? `!(${antecedent}) || (${consequent[0]})`
    : property.map((token) => token.text).join(" ");
}

/** The position of the bracket that closes the one at `open`. */
function closing(tokens: readonly Token[], open: number, opener = "(", closer = ")"): number {
  let depth = 0;
  for (let at = open; at < tokens.length; at++) {
    depth += tokens[at].kind === opener ? 1 : tokens[at].kind === closer ? -1 : 0;
    if (depth === 0) return at;
  }
  return tokens.length;
}
