// Tells which of a module's inputs are resets.
import type { Flop, Module } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import type { Site } from "../netlist/site.js";
import { perNaming } from "./conventions.js";
import type { PortBits, ResetDomain } from "./model.js";
import { touches } from "./port-bits.js";
import type { Probe } from "./probe.js";
import { polaritiesOf, type HandshakeOutputs, type Polarity } from "./reset-polarity.js";
import { isNamedAs } from "./role-names.js";

/** What is known of a module's other ports. */
export interface OtherRoles {
  /** Inputs that have another role. */
  taken: readonly PortBits[];
  /** Inputs that a glob gives a role. They keep it, unless a name or a flop shows for sure that they are resets. */
  globbed: readonly PortBits[];
  outputs: HandshakeOutputs;
}

/** How many flops an input bit sets to a constant at each of its levels. */
interface Uses {
  high: number;
  low: number;
  isAsynchronous: boolean;
}

export function findResets(probe: Probe, sites: readonly Site[], roles: OtherRoles): ResetDomain[] {
  const { module } = probe.top;
  const isFree = (bits: PortBits): boolean => !touches(bits, roles.taken);
  const uses = [...usesOfInputs(probe, sites)].filter(([bits]) => isFree(bits));
  const sure = uses
    .filter(([{ port }, { isAsynchronous }]) => isAsynchronous || isNamedAs("reset", port))
    .map(([bits, { isAsynchronous }]) => ({ ...bits, isAsynchronous }));
  for (const port of module.ports) {
    const bits = { port, offset: 0, width: 1, isAsynchronous: false };
    const isNamed = port.direction === "input" && port.type.width === 1 && isNamedAs("reset", port);
    if (isNamed && isFree(bits) && !sure.some((reset) => reset.port === port)) sure.push(bits);
  }
  if (sure.length > 0) return withPolarities(module, sure, roles.outputs);

  const flopCount = sites.reduce((sum, site) => sum + site.module.flops.length, 0);
  const [best] = uses
    .filter(([bits]) => !touches(bits, roles.globbed))
    .sort(([, a], [, b]) => b.high + b.low - a.high - a.low);
  if (!best || 2 * Math.max(best[1].high, best[1].low) < flopCount) return [];
  // An input that only sets flags is no reset.
  const guesses = withPolarities(module, [{ ...best[0], isAsynchronous: false }], roles.outputs);
  return guesses.filter(({ evidence }) => evidence !== "name");
}

/** A module is bound again for each of its instances. */
const knownPolarities = perNaming(() => new WeakMap<Module, Map<string, Polarity[]>>());

function withPolarities(
  module: Module,
  resets: readonly Omit<ResetDomain, keyof Polarity>[],
  outputs: HandshakeOutputs,
): ResetDomain[] {
  const key = JSON.stringify([
    resets.map(({ port, offset }) => [port.name, offset]),
    [outputs.valids, outputs.readies].map((terms) => terms.map(({ name }) => name)),
  ]);
  const known = knownPolarities().get(module) ?? new Map<string, Polarity[]>();
  const polarities = known.get(key) ?? polaritiesOf(module, resets, outputs);
  knownPolarities().set(module, known.set(key, polarities));
  return resets.map((reset, at) => ({ ...reset, ...polarities[at] }));
}

function usesOfInputs(probe: Probe, sites: readonly Site[]): Map<PortBits, Uses> {
  const uses = new Map<PortBits, Uses>();
  const count = (linked: Node, level: boolean, isAsynchronous: boolean, seen = new Set<Node>()): void => {
    if (seen.has(linked)) return;
    seen.add(linked);
    const bits = probe.bitOf(linked);
    if (bits) {
      const tally = uses.get(bits) ?? { high: 0, low: 0, isAsynchronous: false };
      tally[level ? "high" : "low"]++;
      tally.isAsynchronous ||= isAsynchronous;
      uses.set(bits, tally);
    } else if (linked.op === "not") count(linked.args[0], !level, isAsynchronous, seen);
    else if (linked.op === (level ? "or" : "and"))
      for (const arg of linked.args) count(arg, level, isAsynchronous, seen);
  };
  for (const site of sites) {
    for (const flop of site.module.flops) {
      for (const { active } of flop.resets) count(probe.linker.link(site, active), true, true);
      const forcing = flop.resets.length === 0 ? forcingCondition(flop) : undefined;
      if (forcing) count(probe.linker.link(site, forcing.select), forcing.level, false);
    }
  }
  return uses;
}

/** The outermost condition of a flop's writes, if one of its levels writes a constant. */
function forcingCondition({ next }: Flop): { select: Node; level: boolean } | undefined {
  const bare = (node: Node): Node => (node.op === "write" || node.op === "slice" ? bare(node.args[0]) : node);
  const outermost = bare(next);
  if (outermost.op !== "mux") return undefined;
  const [select, then, otherwise] = outermost.args;
  const [onHigh, onLow] = [bare(then).op === "const", bare(otherwise).op === "const"];
  return onHigh === onLow ? undefined : { select, level: onHigh };
}
