// Proposes that one channel responds to another, and how soon, from random traffic.
import { bindContract } from "../contract/bind.js";
import type { ContractBook } from "../contract/contract-book.js";
import type { ChannelEntry } from "../contract/document.js";
import type { Channel } from "../contract/model.js";
import { RESET_CYCLES } from "../assumptions/model.js";
import { Harness } from "../harness/harness.js";
import type { Module } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import { Simulation } from "../netlist/simulator.js";
import { isLane, unusedKey, type ChannelLine } from "./channels.js";
import type { Claim, Line } from "./draft.js";
import { formulaFor } from "./formulas.js";
import { noiseIn, smallCone } from "./noise.js";
import type { ScheduleClaim } from "./schedules.js";

const BUSY_CYCLES = 48;
const DRAINING_CYCLES = 96;
const SEEDS = [0, 1, 2, 3];

/** For each outgoing channel that may respond to an incoming one, the claims to try: the strongest first. */
export function proposeResponses(
  modules: readonly Module[],
  book: ContractBook,
  lines: readonly ChannelLine[],
): Claim[][] {
  const single = lines.filter(({ channels }) => channels.length === 1 && !isLane(channels[0]));
  const [sent, received] = [true, false].map((isOutgoing) =>
    single.filter(({ channels: [channel] }) => channel.isOutgoing === isOutgoing && !channel.isWatched),
  );
  return sent.flatMap((answer): Claim[][] => {
    const isPaired = answer.value.answers !== undefined;
    const isOnlyPair = lines.length === 2 && received.length === 1;
    const request = received.find(({ key }) => (isPaired ? key === answer.value.answers : isOnlyPair));
    if (!request) return [];
    const samples = [];
    for (const module of modules) {
      const waits = waitsIn(module, book, request.channels[0], answer.channels[0]);
      if (!waits) return [];
      samples.push({ module, value: Math.min(...waits), isFixed: new Set(waits).size === 1 });
    }
    const least = formulaFor(samples, [], new Map());
    const latencies: ChannelEntry["latency"][] = [];
    if (least !== undefined && samples.every(({ isFixed }) => isFixed)) latencies.push(least);
    if (least) latencies.push({ min: least });
    if (!isPaired) latencies.push(undefined);
    return [
      latencies.map((latency) => ({
        title: `that \`${answer.key}\` responds to \`${request.key}\``,
        depth: Infinity,
        lines: [
          { ...answer, value: { ...answer.value, answers: request.key, latency }, comment: "one for each request" },
        ],
      })),
    ];
  });
}

/** That the done port marks each result of a schedule. `lines` are the contract so far. */
export function proposeCompletion({ completion, depth }: ScheduleClaim, lines: readonly Line[]): Claim[] {
  if (!completion) return [];
  const { start, done, latency } = completion;
  const known = lines.find(({ section, value }) => section === "channels" && (value as ChannelEntry).valid === done);
  const request = unusedKey("start", lines);
  const answer = { valid: done, ...(known?.value as ChannelEntry | undefined), answers: request, latency };
  return [
    {
      title: `that \`${done}\` marks each result`,
      depth,
      lines: [
        { section: "channels", key: request, value: { valid: start } },
        {
          section: "channels",
          key: known?.key ?? unusedKey("done", lines),
          value: answer,
          comment: "once for each start",
        },
      ],
    },
  ];
}

/** The cycles from each request's handshake to the rise of its response's valid; nothing unless they pair off one to one. */
function waitsIn(module: Module, book: ContractBook, request: Channel, answer: Channel): number[] | undefined {
  const harness = new Harness(module, bindContract(module, book), book);
  const [asked, answered] = [request, answer].map(({ valid }) =>
    harness.graph.channels.find(({ channel }) => channel.valid.name === valid.name),
  );
  if (!asked || !answered || harness.contract.clocks.length > 1) return undefined;
  const cone = smallCone([asked.handshake, answered.handshake]);
  if (!cone) return undefined;
  const { choices } = harness.environment;
  const [offer, ready] = [asked.channel.valid, answered.channel.ready].map((term) => term && choices.get(term));
  const traffic = noiseIn(cone);

  const waits: number[] = [];
  for (const seed of SEEDS) {
    const run = new Simulation(RESET_CYCLES, (node: Node, cycle) => {
      if (cycle >= BUSY_CYCLES && (node === offer || node === ready)) return BigInt(node === ready);
      return traffic(seed)(node, cycle);
    });
    const open: number[] = [];
    let isOffered = false;
    for (let cycle = 0; cycle < BUSY_CYCLES + DRAINING_CYCLES; cycle++) {
      if (run.holds(asked.handshake, cycle)) open.push(cycle);
      if (!run.holds(harness.graph.validOf(answered).occurs(), cycle)) continue;
      if (!isOffered && open.length > 0) waits.push(cycle - open[0]);
      isOffered = !run.holds(answered.handshake, cycle);
      if (!isOffered && open.shift() === undefined) return undefined;
    }
    if (open.length > 0) return undefined;
  }
  return waits.length > 0 ? waits : undefined;
}
