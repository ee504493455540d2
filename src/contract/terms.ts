// Reads the names, conditions and numbers of a contract against its module.
import picomatch from "picomatch";
import { BIT } from "../netlist/data-type.js";
import { Logic } from "../netlist/logic.js";
import type { Module } from "../netlist/module.js";
import { didYouMean } from "../source/nearest-name.js";
import { SourceFile, type Span } from "../source/source-file.js";
import { textOf, type ConditionEntry, type Count } from "./document.js";
import type { Bound, Condition, ContractProblem, Term } from "./model.js";
import { portBitsOf, signalsIn } from "./port-bits.js";

/** For an optional port, the expressions that stand for it here: none if it is absent. Undefined for other names. */
export type Spellings = (name: string) => string[] | undefined;

const logic = new Logic(false);
const NAME = /"[^"]*"|'[sS]?[bodhBODH]\w+|[.$]?[A-Za-z_][\w$]*/g;
/** Cycles beyond this are a slip of the pen. */
const LARGEST_COUNT = 1_000_000;

/** The words of an expression that may be signals, from left to right. */
export function namesIn(text: string): string[] {
  return (text.match(NAME) ?? []).filter((name) => /^\w/.test(name) && name !== "inside");
}

export function isGlob(text: string): boolean {
  return /^[\w.$]*[*?][\w.$*?]*$/.test(text);
}

/** Each method gives nothing where a port is absent, or after it has noted a problem. */
export class TermReader {
  constructor(
    readonly module: Module,
    readonly problems: ContractProblem[],
    private readonly spellings: Spellings = () => undefined,
    /** Terms point at the ports that they name, not at the contract's text. */
    private readonly pointsAtPorts = false,
  ) {}

  complain(subject: string, span: Span, cause: string, remedy: string): undefined {
    this.problems.push({ subject, cause, remedy, span });
    return undefined;
  }

  value(text: string | undefined, span: Span): Term | undefined {
    const spelt = text === undefined ? undefined : this.spell(text);
    return spelt === undefined ? undefined : this.expression(spelt, span);
  }

  condition(text: string | undefined, span: Span): Term | undefined {
    const term = this.value(text, span);
    return term && { ...term, type: BIT, node: logic.nonZero(term.node) };
  }

  /** An item of `assume` or `legal`. */
  assumed(entry: ConditionEntry, span: Span, source: Condition["source"]): Condition | undefined {
    const term = this.condition(textOf(entry), span);
    if (!term || typeof entry === "string") return term && { ...term, source };
    if (source === "protocol") return { ...term, source, simplification: entry.simplification };
    return this.complain(term.name, span, "only a protocol may have a `simplification`", "write the condition alone.");
  }

  count(text: Count | undefined, span: Span): Bound | undefined {
    const term = this.value(text === undefined ? undefined : String(text), span);
    if (!term) return undefined;
    const { node, type, name } = term;
    if (node.op !== "const")
      return this.complain(name, span, `\`${name}\` is not constant`, "use numbers and parameters only.");
    const value = Number(type.signed ? BigInt.asIntN(node.width, node.value) : node.value);
    if (value >= 0 && value <= LARGEST_COUNT) return { value, span };
    return this.complain(name, span, `\`${name}\` comes to ${value}`, `give a number from 0 to ${LARGEST_COUNT}.`);
  }

  /** A port, a part of one, or all ports that a glob matches. */
  ports(text: string, span: Span): Term[] {
    const { name, ports } = this.module;
    const spellings = this.spellings(text);
    if (spellings)
      return spellings.flatMap((spelt) => this.expression(spelt, span) ?? []).filter((term) => portBitsOf(term.node));
    if (isGlob(text)) {
      const matches = ports.filter((port) => picomatch.isMatch(port.name, text));
      if (matches.length === 0)
        this.complain(text, span, `no port of \`${name}\` matches \`${text}\``, "correct the pattern, or remove it.");
      return matches.map((port) => ({ name: port.name, node: port.node, type: port.type, span }));
    }
    const term = this.value(text, span);
    if (!term || portBitsOf(term.node)) return term ? [term] : [];
    this.complain(
      text,
      span,
      `\`${text}\` is not a port of \`${name}\`, or a part of one`,
      "name a port, a field or a range of its bits.",
    );
    return [];
  }

  private spell(text: string): string | undefined {
    let isAbsent = false;
    const spelt = text.replace(NAME, (name) => {
      const spellings = name === "inside" ? undefined : this.spellings(name);
      isAbsent ||= spellings?.length === 0;
      return spellings?.at(0) ?? name;
    });
    // Messages show the text, so what a default has made pointless goes.
    return isAbsent
      ? undefined
      : spelt
          .replace(/ \|\| 0\b(?! *[^ |)])| && 1\b(?! *[^ &)])|(?<=^|\()1 && /g, "")
          .replace(/(?<=&& )\(([\w.]+)\)/g, "$1");
  }

  private expression(text: string, written: Span): Term | undefined {
    const { module } = this;
    const result = module.evaluate(new SourceFile(written.file.path, text));
    if ("node" in result) {
      const span = this.pointsAtPorts ? (signalsIn(result.node).at(0)?.span ?? written) : written;
      return { name: text, ...result, span };
    }
    const unknown = /^`(.+)` is not declared$/.exec(result.cause)?.[1];
    if (unknown === undefined)
      return this.complain(
        text,
        written,
        `\`${text}\` cannot be read: ${result.cause.replace(/\.$/, "")}`,
        "write a SystemVerilog expression over the module's signals.",
      );
    const remedy = didYouMean(
      unknown,
      [...module.signals.map((signal) => signal.name), ...module.parameterNames],
      "name one of its ports, signals or parameters.",
    );
    return this.complain(unknown, written, `\`${module.name}\` has no signal or parameter \`${unknown}\``, remedy);
  }
}
