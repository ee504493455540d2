// A signal that only a simulator has is not in the netlist, so its value stands in for it.
import type { Driver, Signal } from "../../netlist/module.js";
import { leaf, type Node } from "../../netlist/node.js";
import { grouped } from "../../util/lists.js";
import { once, onceEach } from "../../util/once.js";
import { logic } from "../elaborate/operand.js";
import { previous, withArgument } from "../elaborate/sampled-values.js";
import { blockedBy, ifModelled, lazily, unsupported } from "../elaborate/unmodelled.js";
import { assignedNames } from "../elaborate/walk.js";
import type { Item } from "../syntax/ast.js";
import { monitored } from "./monitored.js";
import type { Placed, SimulatedScopes } from "./simulated-scopes.js";

export class HelperSignals {
  /** The items that may drive a name. */
  private readonly writers = once(() =>
    grouped(
      this.scopes.items.flatMap((placed) => namesDrivenBy(placed.item).map((name) => ({ name, placed }))),
      ({ name }) => name,
    ),
  );
  private readonly driversFrom = onceEach((placed: Placed): Map<Signal, Driver[]> => {
    const { run, clock } = monitored(placed, this.scopes, () => undefined);
    const results = run.results(placed.item.span);
    if (clock) for (const driver of [...results.values()].flat()) driver.value = previous(driver.value, driver.span);
    return results;
  });
  /** A register that depends on itself, such as a counter, has no such value. */
  private readonly valueOf = onceEach((signal: Signal) => lazily(signal.name, signal.span, () => this.join(signal)));

  constructor(private readonly scopes: SimulatedScopes) {}

  /** A node over the module's own signals alone. Throws if a part of it is not modelled. */
  readonly inlined = onceEach((node: Node): Node => {
    if (node.op === "opaque") throw blockedBy(node.ref);
    if (node.op === "held") throw unsupported("a latch that only a simulator has", node.ref.span);
    if (node.op === "wire") return this.scopes.isHelper(node.ref) ? this.valueOf(node.ref)() : node;
    if (node.op === "write") return this.inlined(node.args[0]);
    if (node.op === "word") return leaf("word", node.width, node.ref, node.args.map(this.inlined));
    if (node.op === "past") return withArgument(node, this.inlined(node.args[0]));
    return logic.rebuild(node, this.inlined);
  });

  private join(signal: Signal): Node {
    const writers = this.writers().get(signal.name.slice(signal.name.lastIndexOf(".") + 1)) ?? [];
    const drivers = writers
      .flatMap(({ placed }) => ifModelled(() => this.driversFrom(placed).get(signal)) ?? [])
      .sort((a, b) => a.offset - b.offset);
    const ends = [0, ...drivers.map(({ offset, value }) => offset + value.width)];
    if (ends.at(-1) !== signal.type.width || drivers.some(({ offset }, at) => offset !== ends[at]))
      throw unsupported(`the value of \`${signal.name}\``, signal.span);
    return logic.concat(drivers.map(({ value }) => this.inlined(value)));
  }
}

function namesDrivenBy(item: Item): string[] {
  if (item.kind === "variables")
    return item.net ? item.declarators.flatMap(({ name, value }) => (value ? name : [])) : [];
  return item.kind === "assign" || (item.kind === "process" && item.keyword !== "initial")
    ? [...assignedNames(item)]
    : [];
}
