// Tells a module's clocks and resets from how its inputs are used, with their names as a second witness.
import { isBlackBox, type Flop, type Module, type Signal } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import type { Site } from "../netlist/site.js";
import { naming } from "./conventions.js";
import type { Clock, ClockDomain, Contract, PortBits, Reset, ResetDomain } from "./model.js";
import { overlaps, touches } from "./port-bits.js";
import { undirected, wordsOf } from "./port-names.js";
import { Probe } from "./probe.js";

/** How many flops an input bit sets to a constant at each of its levels. */
interface Votes {
  high: number;
  low: number;
  isAsynchronous: boolean;
}

export function isNamedAs(role: "clock" | "reset", { name }: Signal): boolean {
  const pattern = new RegExp(naming()[role]);
  const words = undirected(name);
  // `clk_en` is no clock, and `rst_done` no reset.
  const rest = words.slice(words.findIndex((word) => pattern.test(word)) + 1);
  return (
    words.some((word) => pattern.test(word) && !/^(clk|clock)en/.test(word)) &&
    !rest.some((word) => /^(en|ena|enable|sel|gate|div|done|ack|val|value|valid|ready)$/.test(word))
  );
}

export function isNamedActiveLow({ name }: Pick<Signal, "name">): boolean {
  return new RegExp(naming().activeLow).test(name.toLowerCase());
}

/** `taken` are inputs that have another role. The clock and the reset that a contract has `stated` come first. */
export function findClocking(
  module: Module,
  taken: readonly PortBits[],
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
  const found = findResets(probe, sites, (bits) => !touches(bits, [...taken, ...used]));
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

function findResets(probe: Probe, sites: Site[], isFree: (bits: PortBits) => boolean): ResetDomain[] {
  const votes = new Map<PortBits, Votes>();
  const vote = (linked: Node, level: boolean, isAsynchronous: boolean, seen = new Set<Node>()): void => {
    if (seen.has(linked)) return;
    seen.add(linked);
    const bits = probe.bitOf(linked);
    if (bits && isFree(bits)) {
      const tally = votes.get(bits) ?? { high: 0, low: 0, isAsynchronous: false };
      tally[level ? "high" : "low"]++;
      tally.isAsynchronous ||= isAsynchronous;
      votes.set(bits, tally);
    } else if (linked.op === "not") vote(linked.args[0], !level, isAsynchronous, seen);
    else if (linked.op === (level ? "or" : "and"))
      for (const arg of linked.args) vote(arg, level, isAsynchronous, seen);
  };
  let flopCount = 0;
  for (const site of sites) {
    for (const flop of site.module.flops) {
      flopCount++;
      for (const { active } of flop.resets) vote(probe.linker.link(site, active), true, true);
      const forcing = flop.resets.length === 0 ? forcingCondition(flop) : undefined;
      if (forcing) vote(probe.linker.link(site, forcing.select), forcing.level, false);
    }
  }

  const byUse = (bits: PortBits, { high, low, isAsynchronous }: Votes): ResetDomain => ({
    ...bits,
    isAsynchronous,
    evidence: high === low ? "name" : "flops",
    activeLow: high === low ? isNamedActiveLow(bits.port) : low > high,
  });
  const resets = [...votes]
    .filter(([bits, tally]) => tally.isAsynchronous || isNamedAs("reset", bits.port))
    .map(([bits, tally]) => byUse(bits, tally));
  for (const port of probe.top.module.ports) {
    const bits = { port, offset: 0, width: 1 };
    const isNamed = port.direction === "input" && port.type.width === 1 && isNamedAs("reset", port);
    if (isNamed && isFree(bits) && !resets.some((reset) => reset.port === port))
      resets.push({ ...bits, activeLow: isNamedActiveLow(port), isAsynchronous: false, evidence: "name" });
  }
  if (resets.length > 0) return resets;
  const [best] = [...votes].sort(([, a], [, b]) => b.high + b.low - a.high - a.low);
  return best && 2 * Math.max(best[1].high, best[1].low) >= flopCount ? [byUse(...best)] : [];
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
