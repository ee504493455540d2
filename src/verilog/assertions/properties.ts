// Turns a property into one bit, which is high in each cycle in which no attempt of it fails.
import { HIGH } from "../../netlist/logic.js";
import type { ModuleAssertion } from "../../netlist/module.js";
import type { Node } from "../../netlist/node.js";
import { textOf } from "../../source/source-file.js";
import type { Context } from "../elaborate/execution.js";
import { evaluate, integer } from "../elaborate/expressions.js";
import { logic, truthOf, valueOf } from "../elaborate/operand.js";
import { happened, MOST_CYCLES_BACK } from "../elaborate/sampled-values.js";
import { unsupported } from "../elaborate/unmodelled.js";
import type { Expr, Property, Trigger } from "../syntax/ast.js";

/** What a module or a generate block declares for the assertions inside it. */
export interface Defaults {
  properties: ReadonlyMap<string, Property>;
  disable?: Expr;
  clocking?: Trigger[];
}

export type Evaluated = Pick<ModuleAssertion, "node" | "whileEnabled" | "clock" | "text">;

/** An attempt that starts in one cycle and is decided `length` cycles later. */
interface Attempt {
  /** In the cycle that decides it. */
  fails: Node;
  length: number;
}

const MOST_PROPERTIES_DEEP = 16;

/** `started` is high in the cycles in which the statement is reached. */
export function evaluateProperty(written: Property, started: Node, defaults: Defaults, context: Context): Evaluated {
  let body = expanded(written, defaults.properties);
  let [disable, clocking] = [defaults.disable, defaults.clocking];
  for (; body.kind === "clocked" || body.kind === "disabled"; body = body.body) {
    if (body.kind === "clocked") clocking = body.triggers;
    else disable = body.condition;
  }
  const holdsIf = (enabled: Node): Node =>
    logic.not(logic.and(enabled, new Attempts(enabled, context).after(started, 0, body).fails));
  const whileEnabled = holdsIf(HIGH);
  return {
    node: disable ? holdsIf(logic.not(truthOf(evaluate(disable, context)))) : whileEnabled,
    whileEnabled,
    clock: clocking && clockOf(clocking, body, context),
    text: describe(body),
  };
}

function clockOf([{ edge, signal, guard }, ...others]: Trigger[], { span }: Property, context: Context): Node {
  if (others.length > 0 || guard || !edge || edge === "edge") throw unsupported("this clocking event", span);
  return logic.bit(valueOf(evaluate(signal, context)), 0);
}

/** With the declared properties in place of their names. */
function expanded(property: Property, declared: Defaults["properties"], depth = 0): Property {
  if (depth > MOST_PROPERTIES_DEEP) throw unsupported("a recursive property", property.span);
  if (property.kind !== "boolean") return { ...property, body: expanded(property.body, declared, depth) };
  const { condition } = property;
  const name = condition.kind === "call" && condition.args.length === 0 ? condition.callee : condition;
  const named = name.kind === "name" && !name.scope ? declared.get(name.name) : undefined;
  return named ? expanded(named, declared, depth + 1) : property;
}

class Attempts {
  constructor(
    private readonly enabled: Node,
    private readonly context: Context,
  ) {}

  /** A property that starts some cycles after a condition. `disable iff` ends the attempt in any of them. */
  after(condition: Node, cycles: number, property: Property): Attempt {
    const { fails, length: own } = this.of(property);
    const length = cycles + own;
    if (cycles < 0 || length > MOST_CYCLES_BACK) throw unsupported(`a delay of ${cycles} cycles`, property.span);
    // A longer attempt of the property itself is known to have started.
    let isDue = condition;
    for (let cycle = 0; cycle < length && (condition !== HIGH || cycles > 0); cycle++)
      isDue = happened(logic.and(isDue, this.enabled), 1, property.span);
    return { fails: logic.and(isDue, fails), length };
  }

  private of(property: Property): Attempt {
    switch (property.kind) {
      case "boolean":
        return { fails: logic.not(truthOf(evaluate(property.condition, this.context))), length: 0 };
      case "negation":
        return { fails: this.now(property.body), length: 0 };
      case "delayed":
        return this.after(HIGH, integer(property.cycles, this.context), property.body);
      case "implication": {
        const { antecedent, isOverlapping, body } = property;
        const [delay, rest] = body.kind === "delayed" ? [integer(body.cycles, this.context), body.body] : [0, body];
        return this.after(this.now(antecedent), delay + (isOverlapping ? 0 : 1), rest);
      }
      default:
        throw unsupported("a clock or a `disable iff` inside a property", property.span);
    }
  }

  /** Whether a property of one cycle holds. */
  private now(property: Property): Node {
    const { fails, length } = this.of(property);
    if (length > 0) throw unsupported("a sequence of several cycles", property.span);
    return logic.not(fails);
  }
}

function describe(property: Property): string {
  switch (property.kind) {
    case "boolean":
      return property.text;
    case "negation":
      return `not (${describe(property.body)})`;
    case "delayed": {
      const { cycles, body } = property;
      const count = cycles.kind === "number" ? cycles.value : `(${textOf(cycles.span)})`;
      return `##${count} ${describe(body)}`;
    }
    case "implication":
      return `${describe(property.antecedent)} ${property.isOverlapping ? "|->" : "|=>"} ${describe(property.body)}`;
    default:
      return describe(property.body);
  }
}
