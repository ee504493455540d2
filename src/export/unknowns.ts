// What only a four-state simulator shows: an X in a valid, or in a value while it is live.
import type { Term } from "../contract/model.js";
import type { MonitorHarness } from "../harness/monitor-harness.js";
import { combinationalCone } from "../netlist/cone.js";
import { LOW } from "../netlist/logic.js";
import { leaf, type Node } from "../netlist/node.js";
import type { Property } from "./property.js";

export class Unknowns {
  /** Each leaf is high while some bit of its value is X or Z. */
  readonly values = new Map<Node, Node>();

  constructor(private readonly monitor: MonitorHarness) {}

  checks(): Property[] {
    const { logic, steps, top, contract, graph } = this.monitor;
    const theirs = top.channels.flatMap(({ isOurs, channel }) => (isOurs ? channel.ready : channel.valid) ?? []);
    const isCorrupt = this.in(logic.concat(theirs.map(top.linked)), "handshake_in");
    const isClean = logic.not(logic.or(isCorrupt, steps.ever(isCorrupt)));
    const valids = (contract.resets.length > 0 ? graph.outgoing : []).map(
      ({ channel: { valid }, isValid, time }): Property => ({
        kind: "assertion",
        rule: "valid-not-reset",
        subject: valid.name,
        message: "An outgoing valid is unknown after reset.",
        remarks: ["It is disabled until reset once a valid or ready from the environment is unknown."],
        bad: logic.and(isClean, this.in(isValid, valid.name)),
        tick: time.tick,
        only: "four-state",
      }),
    );
    const inLive = ({ name }: Term, live: Node, value: Node, tick: Node): Property => ({
      kind: "assertion",
      rule: "outside-lifetime",
      subject: name,
      message: "A value has unknown bits while its valid is high, or inside its window.",
      remarks: [],
      bad: logic.and(live, this.in(value, name)),
      tick,
      only: "unknown-data",
    });
    const payloads = graph.outgoing.flatMap((events) =>
      events.channel.data.map((payload) => {
        const mask = logic.concat(events.lanesOf(payload).map(({ width, counts }) => logic.repeat(counts, width)));
        return inLive(payload, events.isValid, logic.and(top.linked(payload), mask), events.time.tick);
      }),
    );
    // A window that no signal opens is live from cycle 0 on, before a pipeline has filled.
    const results = top.windows
      .filter(
        ({ isOurs, window: { from } }) => isOurs && from && (from.trigger.kind === "channel" || from.trigger.when),
      )
      .map(({ window: { port }, live, time }) => inLive(port, live, top.linked(port), time.tick));
    return [...valids, ...payloads, ...results];
  }

  /** The checker's own registers have two states, so a value that passes one is never unknown. */
  private in(value: Node, name: string): Node {
    if (value.op === "const" || [...combinationalCone([value])].some(({ op }) => op === "register")) return LOW;
    const isUnknown = leaf("input", 1, `${name}_is_unknown`);
    this.values.set(isUnknown, value);
    return isUnknown;
  }
}
