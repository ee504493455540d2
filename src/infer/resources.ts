// Proposes what can be proved of a module's memories, FSMs and joins.
import { bindContract } from "../contract/bind.js";
import type { ContractBook } from "../contract/contract-book.js";
import { RESET_CYCLES } from "../assumptions/model.js";
import { Harness } from "../harness/harness.js";
import { accessesTo } from "../memories/accesses.js";
import { PortDemand } from "../memories/banks.js";
import { once } from "../util/once.js";
import type { ArrayVariable } from "../netlist/arrays.js";
import type { Module } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import { Simulation } from "../netlist/simulator.js";
import { Decider } from "../decide/decider.js";
import type { Decision } from "../decide/property.js";
import { isLane } from "./channels.js";
import type { Claim } from "./draft.js";
import { proposeFinalStates } from "./machines.js";
import { noiseIn, smallCone } from "./noise.js";

/** An array that needs more is a bank of registers, and nobody means it for a RAM. */
const MOST_PORTS = 8;
const TRAFFIC_CYCLES = 48;
const SEEDS = [0, 1, 2];
/** These claims are extras, so they get a part of a check's budget. */
const SHARE = 1 / 4;

/** The rules that the claims give work to. No other rule, and no parent, looks at them. */
export const RESOURCE_RULES = ["memory-ports", "memory-write-conflict", "dead-end-state", "partial-join"];

/** `book` holds the module's contract so far. */
export function proposeResources(modules: readonly Module[], book: ContractBook, hasChannels: boolean): Claim[] {
  const trials = modules.map((module) => new Trial(module, book));
  const names = modules[0].arrays.filter(isAddressed).map(({ name }) => name);
  return [
    ...names.flatMap((name) => portsOf(name, trials)),
    ...proposeFinalStates(modules, book),
    ...(hasChannels ? joinsOf(trials) : []),
  ];
}

/** A module whose inputs may all change: what holds only while they keep still is not worth writing down. */
class Trial {
  readonly harness = once(() => {
    const { module, book } = this;
    return new Harness(module, bindContract(module, book, { alsoIfEmpty: true }), book, { hasFreeSideInputs: true });
  });
  private readonly decider = once(() => new Decider(this.harness(), "quick"));

  constructor(
    readonly module: Module,
    private readonly book: ContractBook,
  ) {}

  decide(bad: Node): Decision["verdict"]["kind"] {
    return this.decider().decide({ bad: () => bad, assumptions: [] }, SHARE).verdict.kind;
  }

  transferOn(name: string): Node | undefined {
    return this.harness().graph.channels.find(({ channel }) => channel.name === name)?.handshake;
  }
}

/** It is stored, and reached by the element, at an address that is not fixed. */
function isAddressed({ references, dimensions }: ArrayVariable): boolean {
  return (
    references.some(({ kind, process, subscripts }) => kind === "write" && process.clock && subscripts.length > 0) &&
    references.some(({ subscripts }) => subscripts.some(({ node }) => node.op !== "const")) &&
    (!dimensions[0].packed ||
      references.some(({ kind, subscripts }) => kind === "write" && subscripts.at(0)?.node.op !== "const"))
  );
}

function portsOf(name: string, trials: readonly Trial[]): Claim[] {
  let [ports, isLeast] = [1, true];
  for (const trial of trials) {
    const array = trial.module.arrays.find((each) => each.name === name);
    if (!array) continue;
    const { all, gap } = accessesTo(array, trial.harness());
    if (gap) return [];
    const demand = new PortDemand(trial.harness().logic, array, all);
    let enough = demand.enoughPorts([1], MOST_PORTS);
    if (enough > MOST_PORTS) return [];
    let verdict: Decision["verdict"]["kind"] = "proved";
    while (enough > ports && (verdict = trial.decide(demand.exceeds([1], enough - 1))) === "proved") enough--;
    if (enough > ports) [ports, isLeast] = [enough, verdict === "violated"];
  }
  const comment = isLeast ? "the fewest that do" : "enough; fewer may do";
  return [
    {
      title: `memory \`${name}\``,
      depth: Infinity,
      lines: [{ section: "memories", key: name, value: { ports }, comment }],
    },
  ];
}

function joinsOf(trials: readonly Trial[]): Claim[] {
  const isJoined = (names: string[], trial: Trial): boolean => {
    const { logic } = trial.harness();
    const transfers = names.flatMap((name) => trial.transferOn(name) ?? []);
    const some = logic.and(logic.any(transfers), logic.not(logic.all(...transfers)));
    return transfers.length === names.length && trial.decide(some) === "proved";
  };
  const lists = alikeInTraffic(trials[0].harness()).filter((names) => trials.every((trial) => isJoined(names, trial)));
  if (lists.length === 0) return [];
  const comment = "transfer in one cycle or not at all";
  return [{ title: "`together`", depth: Infinity, lines: [{ key: "together", value: lists, comment }] }];
}

/** The sets of channels that random traffic uses, and always in the same cycles. */
function alikeInTraffic({ top, contract }: Harness): string[][] {
  const channels = top.channels.filter(({ channel }) => channel.ready && !channel.isWatched && !isLane(channel));
  if (channels.length < 2 || contract.clocks.length > 1) return [];
  const cone = smallCone(channels.map(({ handshake }) => handshake));
  if (!cone) return [];
  const traffic = noiseIn(cone);
  const runs = SEEDS.map((seed) => new Simulation(RESET_CYCLES, traffic(seed)));
  const sets = new Map<string, string[]>();
  for (const { channel, handshake } of channels) {
    const history = runs
      .flatMap((run) => Array.from({ length: TRAFFIC_CYCLES }, (_, cycle) => run.value(handshake, cycle)))
      .join("");
    if (history.includes("1")) sets.set(history, [...(sets.get(history) ?? []), channel.name]);
  }
  return [...sets.values()].filter((names) => names.length > 1);
}
