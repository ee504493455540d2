// Tells a module's clocks and resets from how its inputs are used, with their names as a second witness.
import { isBlackBox, type Module } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import type { Site } from "../netlist/site.js";
import { naming } from "./conventions.js";
import type { Clock, ClockDomain, Contract, PortBits, Reset } from "./model.js";
import { overlaps } from "./port-bits.js";
import { undirected, wordsOf } from "./port-names.js";
import { Probe } from "./probe.js";
import { findResets, type OtherRoles } from "./resets.js";
import { isNamedAs } from "./role-names.js";

export { isNamedActiveLow, isNamedAs } from "./role-names.js";

/** The clock and the reset that a contract has `stated` come first. */
export function findClocking(
  module: Module,
  roles: OtherRoles,
  stated: { clock?: PortBits; reset?: Reset } = {},
): Pick<Contract, "clocks" | "clockDomains" | "resets"> {
  const probe = new Probe(module);
  const sites = [...probe.top.all()];
  const sources: PortBits[][] = [];
  for (const site of sites) {
    const { flops, memories } = site.module;
    const nodes = new Set([...flops, ...memories.flatMap((memory) => memory.ports)].map(({ clock }) => clock));
    for (const { port } of site.above ? namedClocks(site.module) : []) nodes.add(port.node);
    for (const node of nodes) sources.push(clocksBehind(probe, site, node));
  }
  const used = [...new Set(sources.flat())];
  const found = findResets(probe, sites, { ...roles, taken: [...roles.taken, ...used] });
  const { clock, reset } = stated;
  const ports = [...used, ...namedClocks(module)];
  const first = clock && (ports.find((other) => overlaps(other, clock)) ?? clock);
  const clocking = inDomains([...new Set(first ? [first, ...ports] : ports)], sources);
  if (!reset) return { ...clocking, resets: found };
  const isAsynchronous = found.some((other) => overlaps(other, reset) && other.isAsynchronous);
  const others = found.filter((other) => !overlaps(other, reset));
  return { ...clocking, resets: [{ ...reset, isAsynchronous, evidence: "contract" }, ...others] };
}

/** The inputs of a clock mux tick together, as do a clock and its gated copy: a channel may have registers on both. */
function inDomains(
  ports: readonly PortBits[],
  sources: readonly PortBits[][],
): Pick<Contract, "clocks" | "clockDomains"> {
  const groups = new Map(ports.map((port) => [port, [port]]));
  // A scan clock is muxed into every domain, and would join them all.
  const isForTest = ({ port }: PortBits): boolean =>
    undirected(port.name).some((word) => naming().inactiveWords.includes(word));
  const join = (related: readonly PortBits[]): void => {
    if (related.length < 2) return;
    const joined = [...new Set(related.filter((port) => !isForTest(port)).flatMap((port) => groups.get(port) ?? []))];
    for (const port of joined) groups.set(port, joined);
  };
  sources.forEach(join);
  const muxed = new Map(groups);
  const stemOf = ({ port, offset }: PortBits): string =>
    [offset, ...wordsOf(port.name).filter((word) => !naming().gatingWords.includes(word))].join(" ");
  const used = [...new Set(sources.flat())];
  const stems = used.map(stemOf);
  for (const stem of new Set(stems)) join(used.filter((_, at) => stems[at] === stem));

  const domains = [...new Set(groups.values())];
  const clocks = [...groups].map(([{ port, offset, width }, members]): Clock => ({
    port,
    offset,
    width,
    group: domains.indexOf(members),
  }));
  const clockDomains = domains.map((members, at): ClockDomain => ({
    clocks: clocks.filter(({ group }) => group === at),
    basis: members.length === 1 ? "single" : muxed.get(members[0])?.length === members.length ? "mux" : "name",
  }));
  return { clocks, clockDomains };
}

/** Only names can tell the clocks of a black box. */
function namedClocks(module: Module): PortBits[] {
  const clocks = isBlackBox(module)
    ? module.ports.filter((port) => port.direction === "input" && port.type.width === 1 && isNamedAs("clock", port))
    : [];
  return clocks.map((port) => ({ port, offset: 0, width: 1 }));
}

/** The inputs that make a clock node tick. Behind a gate, only the name tells the clock from its enable. */
export function clocksBehind(probe: Probe, site: Site, clock: Node): PortBits[] {
  const linked = probe.linker.link(site, clock);
  const direct = probe.bitOf(linked.op === "not" ? linked.args[0] : linked);
  if (!direct) return probe.inputsOf(linked).filter(({ port }) => isNamedAs("clock", port));
  // A register may sample straps as reset is released, which makes no clock of the reset.
  return isNamedAs("reset", direct.port) && !isNamedAs("clock", direct.port) ? [] : [direct];
}
