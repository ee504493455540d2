// In a module with several clocks, tells which one each channel and event runs on.
import { combinationalCone } from "../netlist/cone.js";
import type { Module } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import { isOnSameBus } from "./buses.js";
import { clocksBehind } from "./clocking.js";
import type { Channel, Contract, PortBits, Term, Trigger } from "./model.js";
import { overlaps } from "./port-bits.js";
import { undirected } from "./port-names.js";
import { Probe } from "./probe.js";

/** The clock of most flops that drive or read a trigger's signals; failing that, the one with the nearest name. */
export function clocksOfTriggers(
  module: Module,
  { channels, events, windows, clocks, resets }: Contract,
): Map<Trigger, PortBits> {
  if (clocks.length < 2) return new Map();
  const probe = new Probe(module);
  const { linker, top } = probe;
  const flops = [...top.all()].flatMap((site) =>
    site.module.flops.map((flop) => ({
      clocks: clocksBehind(probe, site, flop.clock),
      state: combinationalCone([linker.link(site, flop.signal.node, flop.offset, flop.next.width)]),
      reads: combinationalCone([linker.link(site, flop.next)]),
    })),
  );
  const clockOf = (trigger: Trigger): PortBits => {
    const given =
      trigger.kind === "channel"
        ? channels.filter((other) => sharesClock(trigger, other)).flatMap(({ valid, ready }) => [valid, ready])
        : [trigger.when, ...windows.filter(({ from }) => from?.trigger === trigger).map(({ port }) => port)];
    const terms = given.filter((term): term is Term => term !== undefined);
    const handshake = terms.map((term) => linker.link(top, term.node));
    const driving = [...combinationalCone(handshake)].filter((node) => node.op === "register");
    const inputs = handshake.flatMap((node): Node[] =>
      [...combinationalCone([node])].filter(
        (part) => part.op === "input" && (trigger.kind === "event" || part === node || node.args[0] === part),
      ),
    );
    // An asynchronous reset is a part of each flop's value, in every domain.
    const own = inputs.filter((node) => !resets.some(({ port }) => port === probe.bitOf(node)?.port));
    const near = flops.filter(
      ({ state, reads }) => driving.some((node) => state.has(node)) || own.some((node) => reads.has(node)),
    );
    const score = (clock: PortBits): number =>
      2 * near.filter((flop) => flop.clocks.some((own) => overlaps(own, clock))).length +
      Number(undirected(clock.port.name)[0] === undirected(terms.at(0)?.name ?? trigger.name)[0]);
    return clocks.reduce((best, clock) => (score(clock) > score(best) ? clock : best));
  };
  return new Map([...channels, ...events].map((trigger) => [trigger, clockOf(trigger)]));
}

/** All channels of one bus do. */
function sharesClock(a: Channel, b: Channel): boolean {
  return a === b || (a.origin.kind !== "guess" && isOnSameBus(a, b));
}
