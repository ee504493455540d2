// The condition under which a register or a memory is written, in the names of its own module.
import type { Reset } from "../contract/model.js";
import { portLevelOf, signalsIn } from "../contract/port-bits.js";
import { HIGH, Logic, LOW } from "../netlist/logic.js";
import type { Flop, Module } from "../netlist/module.js";
import { namesOfStates } from "../netlist/machine.js";
import type { Node } from "../netlist/node.js";
import type { Store } from "../events/register-reads.js";
import { asWritten, listed } from "./wording.js";

/** A guard with more operators is told by its signals alone. */
const MOST_OPERATORS = 14;
const SYMBOLS: Partial<Record<Node["op"], string>> = { eq: "==", less: "<", add: "+", sub: "-", xor: "^" };

export class Guards {
  private readonly logic = new Logic(true);
  private readonly known = new Map<Store, Node>();

  constructor(
    private readonly module: Module,
    private readonly resets: readonly Reset[],
  ) {}

  /** Once reset is over. */
  of(store: Store): Node {
    const { flop, ports } = store;
    if (!this.known.has(store))
      this.known.set(store, flop ? this.ofFlop(flop) : this.logic.any(ports.map(({ enable }) => enable)));
    return this.known.get(store)!;
  }

  /** Whether it keeps a value for exactly one cycle. */
  isRenewed(store: Store): boolean {
    return (
      this.of(store) === HIGH &&
      !store.isAddressed &&
      store.ports.every(({ address, enable }) => address.op === "const" && enable === HIGH)
    );
  }

  text(store: Store): string {
    const guard = this.of(store);
    if (guard === HIGH) return "in every cycle";
    const text = printed(guard, { operators: MOST_OPERATORS, module: this.module });
    if (text !== undefined) return `when ${text}`;
    return `decided by ${listed([...new Set(signalsIn(guard).map(({ name }) => asWritten(name)))])}`;
  }

  private ofFlop(flop: Flop): Node {
    const guards = new Map<Node, Node>();
    const guardOf = (node: Node): Node => {
      // A loop of wires ends here.
      if (!guards.has(node)) guards.set(node, HIGH).set(node, build(node));
      return guards.get(node)!;
    };
    const build = (node: Node): Node => {
      const [first, then, otherwise] = node.args;
      const whole = node.op === "slice" ? first : node;
      if (whole.op === "wire" && whole.ref === flop.signal) return node.offset === flop.offset ? LOW : HIGH;
      if (node.op === "flop") return node.ref === flop ? LOW : HIGH;
      if (node.op === "write") return guardOf(first);
      if (node.op === "wire" && node.ref.drivers.length === 1) return guardOf(node.ref.drivers[0].value);
      if (node.op !== "mux") return HIGH;
      const level = portLevelOf(first);
      const reset = this.resets.find(({ port }) => port === level?.port);
      if (reset) return guardOf(reset.activeLow === level?.activeLow ? otherwise : then);
      const [ifSo, ifNot] = [guardOf(then), guardOf(otherwise)];
      return ifSo === LOW && excludes(ifNot, first) ? ifNot : this.logic.mux(first, ifSo, ifNot);
    };
    return guardOf(flop.next);
  }
}

/** Whether a guard tests a signal for another constant than `test` does, as a later arm of a `case` does. */
function excludes(guard: Node, test: Node): boolean {
  if (guard.op === "mux") return guard.args[2] === LOW && excludes(guard.args[0], test);
  const isOfConstant = ({ op, args }: Node): boolean => op === "eq" && args[1].op === "const";
  return (
    [guard, test].every(isOfConstant) && guard.args[0] === test.args[0] && guard.args[1].value !== test.args[1].value
  );
}

/** A constant that a signal is compared with, by the name of its state if it has one. */
function constantText(value: bigint, tested: Node, { machines }: Module): string {
  const machine = machines?.recognised().find(({ node }) => node === tested);
  const names = machine ? namesOfStates(machine) : tested.op === "wire" ? tested.ref.type.labels : undefined;
  return names?.get(value) ?? String(value);
}

/** As Verilog, if that is short. `around` is the operator whose operand it is. */
function printed(node: Node, left: { operators: number; module: Module }, around?: string): string | undefined {
  const [first, second, third] = node.args;
  const negated = (operand: Node): string | undefined => {
    if (operand.op === "not") return printed(operand.args[0], left, "!");
    const text = printed(operand, left, "!");
    return text && `${operand.width === 1 ? "!" : "~"}${text}`;
  };
  const joined = (symbol: string, a: Node, b: Node, isNegated = false): string | undefined => {
    const parts = [
      isNegated ? negated(a) : printed(a, left, symbol),
      b.op === "const" ? constantText(b.value, a, left.module) : printed(b, left, symbol),
    ];
    if (parts.includes(undefined)) return undefined;
    const isLogical = (operator: string): boolean => operator === "&&" || operator === "||";
    const isBare = around === undefined || (isLogical(around) && (around === symbol || !isLogical(symbol)));
    return isBare ? parts.join(` ${symbol} `) : `(${parts.join(` ${symbol} `)})`;
  };
  if (node.op === "const") return String(node.value);
  if (node.op === "wire") return asWritten(node.ref.name);
  if (node.op === "write" && node.width === node.ref.signal.type.width) return asWritten(node.ref.signal.name);
  if (--left.operators < 0) return undefined;
  switch (node.op) {
    case "not":
      return first.op === "eq" ? joined("!=", first.args[0], first.args[1]) : negated(first);
    case "and":
      return joined(node.width === 1 ? "&&" : "&", first, second);
    case "or":
      return joined(node.width === 1 ? "||" : "|", first, second);
    case "concat":
      return node.args.slice(1).every(({ op, value }) => op === "const" && value === 0n)
        ? printed(first, left, around)
        : undefined;
    case "mux":
      if (second === HIGH) return joined("||", first, third);
      if (third === LOW) return joined("&&", first, second);
      if (second === LOW) return joined("&&", first, third, true);
      return third === HIGH ? joined("||", first, second, true) : undefined;
    default: {
      const symbol = SYMBOLS[node.op];
      return symbol && joined(symbol, first, second);
    }
  }
}
