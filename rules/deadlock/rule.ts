import { whileWaiting } from "../../src/assumptions/by-origin.js";
import { awaitsFirstRequest } from "../../src/assumptions/progress.js";
import { hasPlaceholderSizes } from "../../src/assumptions/unfinished-modules.js";
import { isLoneFlag } from "../../src/assumptions/unused-channels.js";
import { combinationalCone } from "../../src/netlist/cone.js";
import { signalsIn } from "../../src/contract/port-bits.js";
import type { ChannelEvents } from "../../src/events/channel-events.js";
import type { Harness } from "../../src/harness/harness.js";
import { cyclicComponentsOf } from "./links.js";
import { once } from "../../src/util/once.js";
import { trap, type Stuck } from "./trap.js";
import { Waits, type Wait } from "./waits.js";
import { LOW } from "../../src/netlist/logic.js";
import type { Instance } from "../../src/netlist/module.js";
import type { Node } from "../../src/netlist/node.js";
import { distinctPlaces, stateBehind, statementBehind } from "../culprits.js";
import { heldSince } from "../history.js";
import type { Diagnosis, Evidence, Remark, Rule, Symptom } from "../rule.js";
import { distinctWaves, levelOf, listed, wavesOf } from "../wording.js";

/** Instances never wait on each other in a cycle that nothing outside can break (CaST, section 1). */
export const deadlock: Rule = {
  id: "deadlock",
  summary: "Channels between instances wait on each other forever.",
  level: "error",

  *checks(harness) {
    const { exemptions } = harness.ledger;
    for (const component of cyclicComponentsOf(harness)) {
      if (hasPlaceholderSizes(exemptions, harness.module)) return;
      const links = component.filter(
        ({ sender, receiver }) => !receiver.channel.ready || !isLoneFlag(exemptions, sender, "deadlock"),
      );
      const waits = new Waits(harness, links);
      const inUse = harness.logic.not(isOnUnusedBus(harness, waits));
      const deadlocked: Stuck = (ask) => harness.logic.and(inUse, waits.deadlocked(ask));
      const possible = deadlocked((bit) => bit);
      if (possible === LOW) continue;
      let surely = (bit: Node): Node => bit;
      const bad = once(() =>
        trap(harness, waits.observedBits, (ask) => deadlocked((surely = ask)), settingsOf(harness)),
      );
      yield {
        subject: [...new Set(links.map(({ receiver }) => instanceOf(receiver).name))].join(", "),
        origin: links[0].sender.channel.origin,
        faults: [
          {
            possible,
            bad,
            describe: (evidence): Diagnosis => describe(waits, surely, evidence),
            symptom: (evidence): Symptom => symptomOf(cycleOf(waits, surely, evidence).cycle),
          },
        ],
        assumes: whileWaiting(harness.contract.isWritten),
      };
    }
  },
};

function isOnUnusedBus({ logic, ledger }: Harness, waits: Waits): Node {
  const listening = waits.all.filter(({ isToSend }) => !isToSend);
  return logic.any(listening.map((wait) => logic.and(waits.isFirst(wait), awaitsFirstRequest(ledger, wait.own))));
}

/** The inputs that the contract assumes something of. Those that it calls stable are held in registers. */
function settingsOf({ contract, top, linker }: Harness): Set<Node> {
  const ports = contract.assumptions
    .flatMap(({ node }) => signalsIn(node))
    .filter(({ direction }) => direction === "input");
  const values = combinationalCone(ports.map(({ node }) => linker.link(top.site, node)));
  return new Set([...values].filter(({ op }) => op === "frozen"));
}

function instanceOf({ boundary }: ChannelEvents): Instance {
  return boundary.site.above?.instance as Instance;
}

function cycleOf(waits: Waits, surely: (bit: Node) => Node, { run, last }: Evidence): { first: Wait; cycle: Wait[] } {
  const first = waits.all.find((wait) => run.holds(waits.isFirst(wait), last)) as Wait;
  return { first, cycle: waits.cycleFrom(first, (wait) => run.holds(surely(wait.holds), last)) };
}

function symptomOf(cycle: readonly Wait[]): Symptom {
  return {
    kind: "waits",
    waiting: (monitor) => monitor.logic.not(monitor.logic.any(cycle.map(({ own }) => monitor.channel(own).handshake))),
  };
}

function describe(waits: Waits, surely: (bit: Node) => Node, evidence: Evidence): Diagnosis {
  const { first, cycle } = cycleOf(waits, surely, evidence);
  const heldUp = waits.heldUpBy(first).filter(({ stalled }) => evidence.run.holds(stalled, evidence.last));
  const since = Math.max(...cycle.map((wait) => heldSince(wait.holds, evidence)));
  const ends = cycle.flatMap(({ own, other }) => [own, other]);
  const names = [...new Set(ends.map((events) => instanceOf(events).name))];
  const places = cycle.map((wait) => placesOf(wait, evidence));
  const culprit = instanceOf(first.isToSend ? first.other : first.own);
  return {
    level: levelOf(...ends.map(({ channel }) => channel.origin)),
    subject: first.own.channel.name,
    at: culprit.span,
    label: first.isToSend
      ? `never accepts the transfer on \`${first.own.channel.name}\``
      : "waits to receive before it sends",
    message:
      `${listed(names)} ${names.length > 1 ? "wait on each other" : "waits on itself"} forever from cycle ${since} on: ${cycle.map(told).join(", and ")}. ` +
      `After cycle ${evidence.last} no input can change that.`,
    help: cycle.some(({ isToSend }) => isToSend)
      ? "let one of them receive while it waits, put the transfers in the same order on both sides, or add a buffer that holds all that can be in flight."
      : "let one of them send first, or start with a token or credit and return each one that is used.",
    related: [
      ...places.flatMap(({ related }) => related),
      ...distinctPlaces(places.flatMap(({ state }) => state.related)),
    ],
    window: { from: since, label: "deadlocked", endless: true },
    waves: distinctWaves([
      ...places.flatMap(({ state }) => state.waves),
      ...[...heldUp, ...cycle.map(({ own }) => own)].flatMap((events) => wavesOf(events)),
    ]),
  };
}

function told({ own, other, isToSend }: Wait): string {
  return isToSend
    ? `\`${instanceOf(other).name}\` is not ready for \`${own.channel.name}\``
    : `\`${instanceOf(other).name}\` sends nothing to \`${own.channel.name}\``;
}

/** The instance that waits, and the statement and the state that keep it waiting. */
function placesOf(wait: Wait, evidence: Evidence): { related: Remark[]; state: ReturnType<typeof stateBehind> } {
  const { own, other, isToSend } = wait;
  const { valid, ready = valid } = other.channel;
  const awaited = isToSend ? ready : valid;
  // The other end may drive its signal high, and the parent's logic in between mask it.
  const isHighAtSource = evidence.run.holds(other.boundary.linked(awaited), evidence.last);
  const [events, term] = isHighAtSource
    ? [own, (isToSend && own.channel.ready) || own.channel.valid]
    : [other, awaited];
  const span = statementBehind(events, term, evidence);
  const related = [
    { span: instanceOf(own).span, message: `\`${instanceOf(own).name}\` waits, since ${told(wait)}` },
    ...(span ? [{ span, message: `\`${term.name}\` stays low here` }] : []),
  ];
  return { related, state: stateBehind(events, term, evidence) };
}
