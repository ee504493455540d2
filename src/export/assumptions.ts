// What the assertions rest on: the assumptions about the environment and black boxes, and the bounds of the contract.
import { conditionsOnEnvironment } from "../assumptions/conditions.js";
import { isNamedAs } from "../contract/clocking.js";
import { constraintsOf, windowsKeptBy, type Constraint } from "../environment/constraints.js";
import { softResetsStayReleased } from "../assumptions/soft-resets.js";
import type { Environment } from "../environment/environment.js";
import type { MonitorHarness } from "../harness/monitor-harness.js";
import { HIGH } from "../netlist/logic.js";
import type { Node } from "../netlist/node.js";
import { ENVIRONMENT, type Property, type Omission } from "./property.js";

export function assumptionsOf(monitor: MonitorHarness): { checks: Property[]; omissions: Omission[] } {
  const { logic, environments, top } = monitor;
  const constraints: Constraint[] = [
    ...environments.flatMap((each) => [...constraintsOf(each), ...windowsKeptBy(each), ...sendsInTurn(each)]),
    ...conditionsOnEnvironment(top).map((term) => ({
      holds: top.linked(term),
      time: top.timeAround(term.node),
      subject: term.name,
      breach: "is assumed, and does not hold",
    })),
  ];
  const checks = constraints
    .filter(({ limitOf }) => limitOf !== "model")
    .map(({ holds, time, subject, breach, limitOf, kept }): Property => ({
      kind: limitOf ? "limit" : "assumption",
      rule: ENVIRONMENT,
      subject,
      message: `It ${breach}.`,
      remarks: [],
      bad: kept?.payload.strobe ? changeOfLanes(kept) : logic.not(holds),
      tick: time.tick,
    }));
  const omissions = environments
    .flatMap(({ boundary }) => boundary.channels)
    .filter(({ isOurs, channel }) => !isOurs && (channel.burstOf ?? (channel.id && channel.answers.length > 0)))
    .map(({ channel }) => ({
      rule: ENVIRONMENT,
      subject: channel.name,
      reason: "that its ids and burst lengths match its requests is assumed without a check",
    }));
  return { checks, omissions };
}

/** Only the lanes that a strobe marks have to stay. */
function changeOfLanes({ events, payload, bound }: NonNullable<Constraint["kept"]>): Node {
  const { logic, steps, linked } = events.boundary;
  const value = linked(payload);
  const changes = events.lanesOf(payload).map(({ offset, width, counts }) => {
    const [now, before] = [value, steps.previous(value)].map((each) => logic.slice(each, offset, width));
    return logic.and(counts, logic.differ(now, before));
  });
  return logic.and(bound, logic.any(changes));
}

/** Valid stays low while a value of the previous transfer must still be held. */
function sendsInTurn({ boundary }: Environment): Constraint[] {
  const { logic } = boundary;
  return boundary.windows.flatMap(({ window: { from, port }, continues }) => {
    const events = boundary.channels.find(({ channel, isOurs }) => !isOurs && channel === from?.trigger);
    if (!events || from?.offset !== 0) return [];
    const holds = logic.not(logic.and(events.isValid, continues()));
    return {
      holds,
      time: events.time,
      subject: events.channel.name,
      breach: `raises valid while ${port.name} must still be held`,
    };
  });
}

/** The analysis gives an input that nothing describes one value for the whole run, and so does a proof of the checker. */
export function steadyInputs({ original, module, logic, steps, linker, top }: MonitorHarness): Property[] {
  return module.ports.flatMap((port) => {
    if (port.direction !== "input" || isNamedAs("clock", port)) return [];
    const whole = original.linker.link(original.top.site, port.node);
    let offset = 0;
    const changes = (whole.op === "concat" ? whole.args : [whole]).flatMap((part) => {
      const source = part.op === "slice" ? part.args[0] : part;
      const value = linker.link(top.site, port.node, offset, part.width);
      offset += part.width;
      const isSteady = source.op === "mux" && original.ledger.isStandIn(source.args[1]);
      return isSteady ? [logic.differ(value, steps.previous(value))] : [];
    });
    if (changes.length === 0) return [];
    return {
      kind: "limit",
      rule: ENVIRONMENT,
      subject: port.name,
      message: "It changes, though the contract does not say that it may.",
      remarks: [],
      bad: logic.and(steps.previous(HIGH), logic.any(changes)),
      tick: top.timeOf().tick,
      only: "proof",
    };
  });
}

/** Each holds while the module is flushed, tested or reset by software: the contract says nothing of those times. */
export function interruptionsOf({ contract, logic, linker, top }: MonitorHarness): Node[] {
  const raised = contract.inactive.map(({ port, offset, width, activeLow }) => {
    const level = linker.link(top.site, port.node, offset, width);
    return logic.nonZero(activeLow ? logic.not(level) : level);
  });
  return [...raised, ...softResetsStayReleased(top).map(({ holds }) => logic.not(holds))];
}
