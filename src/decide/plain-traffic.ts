// Most triggers occur within a few cycles of plain traffic, which a simulation shows sooner than any search.
import { RESET_CYCLES } from "../assumptions/model.js";
import type { ChannelEvents } from "../events/channel-events.js";
import type { Harness } from "../harness/harness.js";
import { mask } from "../netlist/arithmetic.js";
import type { Node } from "../netlist/node.js";
import { Simulation } from "../netlist/simulator.js";
import type { Counterexample } from "./minimise.js";

const CYCLES = 24;

/** Whether the other side of a channel raises its valid or its ready in a cycle. */
type Pattern = (events: ChannelEvents, cycle: number) => boolean;

const isResponse = ({ channel }: ChannelEvents): boolean => channel.answers.length > 0;

const PATTERNS: Pattern[] = [
  // Nothing is taken; all flows; no response is taken; all flows for a while, and then backs up.
  ({ isOurs }): boolean => !isOurs,
  (): boolean => true,
  (events): boolean => !events.isOurs || !isResponse(events),
  ({ isOurs }, cycle): boolean => !isOurs || cycle < CYCLES / 3,
];

export class PlainTraffic {
  private readonly runs: Simulation[];

  constructor({ environments }: Harness) {
    const channels = new Map<Node | undefined, ChannelEvents>();
    const starts = new Set<Node | undefined>();
    for (const { boundary, choices } of environments) {
      for (const events of boundary.channels) {
        const term = events.isOurs ? events.channel.ready : events.channel.valid;
        channels.set(term && choices.get(term), events);
      }
      for (const { event } of boundary.events) starts.add(event.when && choices.get(event.when));
    }
    // Data is zero, which is legal nearly everywhere. Settings are all off, or all on.
    const runOf = (pattern: Pattern, areSettingsOn: boolean): Simulation =>
      new Simulation(RESET_CYCLES, (node, cycle) => {
        const events = channels.get(node);
        if (events) return BigInt(pattern(events, cycle));
        if (starts.has(node)) return 1n;
        const isSetting = node.op === "frozen" && undescribed.has(node);
        return areSettingsOn && isSetting && !isFlush(node) ? mask(node.width) : 0n;
      });
    const { undescribed, boundary } = environments[0];
    const isFlush = (node: Node): boolean =>
      boundary.contract.inactive.some(({ port }) => port === undescribed.get(node));
    this.runs = [false, true].flatMap((areSettingsOn) => PATTERNS.map((pattern) => runOf(pattern, areSettingsOn)));
  }

  /** A run that reaches a condition, and keeps the constraints until then. */
  reaching(condition: Node, constraints: readonly Node[]): Counterexample | undefined {
    for (const run of this.runs)
      for (let last = 0; last < CYCLES && constraints.every((each) => run.holds(each, last)); last++)
        if (run.holds(condition, last)) return { kind: "violated", run, last };
    return undefined;
  }
}
