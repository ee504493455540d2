// The assertions of one elaboration, as nodes over its signals. One that is not modelled is left out.
import { combinationalCone } from "../../netlist/cone.js";
import { HIGH } from "../../netlist/logic.js";
import type { ModuleAssertion, Signal } from "../../netlist/module.js";
import type { Node } from "../../netlist/node.js";
import type { Span } from "../../source/source-file.js";
import type { Context } from "../elaborate/execution.js";
import { logic } from "../elaborate/operand.js";
import { firstMeaningfulCycle, happened } from "../elaborate/sampled-values.js";
import { ifModelled } from "../elaborate/unmodelled.js";
import type { Definition, Statement } from "../syntax/ast.js";
import { guardsIn } from "./guards.js";
import { HelperSignals } from "./helper-signals.js";
import { monitored } from "./monitored.js";
import { evaluateProperty } from "./properties.js";
import { SimulatedScopes, type Built, type Placed } from "./simulated-scopes.js";

/** `simulated` is the definition with its simulation code. */
export function assertionsOf(simulated: Definition, built: Built): ModuleAssertion[] {
  const scopes = new SimulatedScopes(simulated, built);
  const { inlined } = new HelperSignals(scopes);
  const finished = ({ node, whileEnabled, clock, ...rest }: ModuleAssertion): ModuleAssertion => {
    const holds = onceMeaningful(inlined(node), rest.span);
    return {
      ...rest,
      node: holds,
      whileEnabled: whileEnabled === node ? holds : onceMeaningful(inlined(whileEnabled), rest.span),
      clock: clock && inlined(clock),
    };
  };
  return scopes.items
    .flatMap((placed) => ifModelled(() => assertionsIn(placed, scopes)) ?? [])
    .flatMap((found) => ifModelled(() => finished(found)) ?? []);
}

function assertionsIn(placed: Placed, scopes: SimulatedScopes): ModuleAssertion[] {
  const { item, defaults } = placed;
  const body = item.kind === "process" && item.keyword !== "initial" ? item.body : item.kind === "assertion" && item;
  const guards = body && guardsIn(body);
  if (!guards || guards.size === 0) return [];
  let found: ModuleAssertion[] = [];
  const check = (statement: Statement, context: Context): void => {
    const { span } = statement;
    const guard = guards.get(statement);
    const { path } = context.run;
    if (guard === undefined) return;
    if (statement.kind !== "assertion") {
      const node = logic.not(path);
      if (guard) found.push({ keyword: "assert", text: `!(${guard})`, span, node, whileEnabled: node });
      return;
    }
    const { keyword, property, isConcurrent } = statement;
    const own = isConcurrent ? defaults : { properties: new Map() };
    const { text, ...nodes } = evaluateProperty(property, path, own, context);
    found.push({ keyword, text: guard ? `${guard} |-> ${text}` : text, span, ...nodes });
  };
  const dropReadersOf = (signal: Signal): void => {
    found = found.filter(({ node }) => !combinationalCone([node]).has(signal.node));
  };
  const { clock } = monitored(placed, scopes, check, dropReadersOf);
  return found.map((assertion) => ({ ...assertion, clock: assertion.clock ?? clock }));
}

/** `$stable(mode)` must not say that `mode` starts as zero. */
function onceMeaningful(holds: Node, span: Span): Node {
  return logic.or(logic.not(happened(HIGH, firstMeaningfulCycle(holds), span)), holds);
}
