// The dynamic part of the event graph: offers and transfers, and the windows that no count of cycles can place.
import { isBlackBox } from "../netlist/module.js";
import { locationOf } from "../check/location.js";
import type { Moment as ContractMoment, Origin, Term, Trigger } from "../contract/model.js";
import type { Boundary } from "../events/boundary.js";
import type { ChannelEvents } from "../events/channel-events.js";
import type { Harness } from "../harness/harness.js";
import { HIGH, LOW } from "../netlist/logic.js";
import { DataPaths } from "./data-paths.js";
import type { Bar, Edge, Event, Moment, Section } from "./model.js";
import { instanceOf, isOnTimeline } from "./pipelines.js";
import { Reads } from "./reads.js";
import { listed } from "./wording.js";

export function channelSections(harness: Harness): Section[] {
  const section = new ChannelSection(harness).build();
  return section.events.length > 0 ? [section] : [];
}

class ChannelSection {
  private readonly section: Section = {
    kind: "channels",
    title: "Channels",
    events: [],
    edges: [],
    bars: [],
    notes: [],
  };
  private readonly reads = new Reads();
  private readonly offers = new Map<ChannelEvents, Event>();
  private readonly triggers = new Map<Trigger | "reset", Event>();

  constructor(private readonly harness: Harness) {}

  build(): Section {
    const { harness, section } = this;
    const all = harness.boundaries.flatMap(({ channels }) => channels);
    const silent = all.filter(({ isValid }) => isValid === LOW);
    for (const ends of joinedByWires(all.filter((events) => !silent.includes(events)))) this.addChannel(ends);
    for (const boundary of harness.boundaries) {
      this.addAnswers(boundary);
      this.addWindows(boundary);
    }
    const paths = new DataPaths(harness, this.reads, this.offers).draw();
    section.events.push(...paths.events);
    section.edges.push(...paths.edges);
    const origins = new Set([...this.offers.keys()].map(({ channel }) => channel.origin.title));
    if (origins.size > 0) section.notes.push(`The channels' duties come from ${[...origins].join(", and from ")}.`);
    if (silent.length > 0) section.notes.push(`Left out, as they never offer: ${listed(silent.map(nameOf))}.`);
    section.notes.push(...paths.notes);
    return section;
  }

  private addChannel(ends: ChannelEvents[]): void {
    const [first, ...others] = ends;
    const { channel, boundary } = first;
    const { valid, ready, origin } = channel;
    const location = locationOf(boundary.placeOf(valid));
    const aliases = others.length > 0 ? [`also ${listed(others.map(nameOf), 2)}`] : [];
    const add = (kind: Event["kind"], details: string[]): Event =>
      this.add({ kind, label: `${nameOf(first)} ${kind}`, details, instance: instanceOf(boundary), location });
    const mayWait = ready !== undefined && !channel.readyLatency;
    const offer = add(mayWait ? "offer" : "transfer", [valid.name, ...aliases]);
    const transfer = mayWait ? add("transfer", []) : offer;
    for (const events of ends) {
      this.offers.set(events, offer);
      this.triggers.set(events.channel, transfer);
    }
    if (mayWait) this.section.edges.push({ from: offer.id, to: transfer.id, ...waitOf(first, ready) });

    // An offer that may be withdrawn binds its sender for no more than the cycle.
    const span = {
      from: { event: offer.id, offset: 0 },
      to: { event: (channel.hold ? transfer : offer).id, offset: 1 },
    };
    const note = channel.cancel && channel.hold && mayWait ? { note: `unless ${channel.cancel.name}` } : {};
    this.addBars(
      boundary,
      channel.data,
      origin,
      { ...span, ...note },
      ends.some(({ isOurs }) => isOurs),
    );
  }

  private addAnswers({ pairings }: Boundary): void {
    const { edges } = this.section;
    for (const { request, response } of pairings) {
      const { latency, origin } = response.channel;
      // Without a latency, an answer need not wait for the transfer.
      const from = latency ? this.triggers.get(request.channel) : this.offers.get(request);
      const to = this.offers.get(response);
      if (!from || !to || edges.some((edge) => edge.from === from.id && edge.to === to.id)) continue;
      // With several requests, or a burst, the bound holds only for the last.
      const isBounded = response.channel.answers.length === 1 && !request.channel.last && !request.channel.burstOf;
      edges.push({
        from: from.id,
        to: to.id,
        kind: "answer",
        ...(latency && { delay: { min: latency.min, max: isBounded ? latency.max : undefined } }),
        basis: origin.kind,
        location: locationOf(latency?.span ?? origin.span),
      });
    }
  }

  private addWindows(boundary: Boundary): void {
    for (const { window, isOurs } of boundary.windows) {
      if (isOnTimeline(window)) continue;
      const from = window.from ? this.momentOf(window.from) : this.release();
      const end = window.isHeld ? undefined : window.to;
      const to = end && this.momentOf(end);
      if (from && (to || !end)) this.addBars(boundary, [window.port], window.origin, { from, to }, isOurs);
    }
  }

  /** The lifetimes of some values, and if the module drives them, the loans of the registers that they read. */
  private addBars(
    { site }: Boundary,
    values: Term[],
    origin: Origin,
    span: Pick<Bar, "from" | "to" | "note">,
    isOurs: boolean,
  ): void {
    const { bars } = this.section;
    const basis = origin.kind;
    for (const { name, span: at } of values)
      bars.push({ kind: "lifetime", name, ...span, basis, location: locationOf(at) });
    for (const store of isOurs
      ? this.reads.of(
          site,
          values.map(({ node }) => node),
        )
      : []) {
      const name = store.isAddressed ? `${store.name} (word read)` : store.name;
      bars.push({ kind: "loan", name, ...span, basis, location: locationOf(store.span) });
    }
  }

  /** Nothing for a channel that is left out. */
  private momentOf({ trigger, offset }: ContractMoment): Moment | undefined {
    if (trigger.kind === "event" && !this.triggers.has(trigger)) {
      const details = trigger.when ? [`when ${trigger.when.name}`] : [];
      const location = locationOf(trigger.origin.span);
      this.triggers.set(trigger, this.add({ kind: "event", label: trigger.name, details, location }));
    }
    const event = this.triggers.get(trigger);
    return event && { event: event.id, offset };
  }

  private release(): Moment {
    const { contract, module } = this.harness;
    const location = locationOf(contract.resets.at(0)?.port.span ?? module.span);
    if (!this.triggers.has("reset"))
      this.triggers.set("reset", this.add({ kind: "reset", label: "reset release", details: [], location }));
    return { event: this.triggers.get("reset")!.id, offset: 0 };
  }

  private add(event: Omit<Event, "id">): Event {
    const { events } = this.section;
    events.push({ id: `${event.kind}${events.length}`, ...event });
    return events.at(-1)!;
  }
}

function nameOf({ channel }: ChannelEvents): string {
  return channel.name;
}

/** Channels at several boundaries with the very same valid and ready have the same events. */
function joinedByWires(channels: readonly ChannelEvents[]): ChannelEvents[][] {
  const groups = new Map<string | ChannelEvents, ChannelEvents[]>();
  for (const events of channels) {
    const wires = `${events.isValid.id} ${events.ready.id}`;
    const isApart = events.isValid === HIGH || groups.get(wires)?.some(({ boundary }) => boundary === events.boundary);
    const key = isApart ? events : wires;
    groups.set(key, [...(groups.get(key) ?? []), events]);
  }
  return [...groups.values()];
}

function waitOf(events: ChannelEvents, ready: Term): Omit<Edge, "from" | "to"> {
  const { channel, boundary } = events;
  const { maxWait, origin } = channel;
  const location = locationOf(maxWait?.span ?? boundary.placeOf(ready));
  const hasReceiver = !events.isOurs || !(boundary.isTop || isBlackBox(boundary.site.module));
  if (events.ready === HIGH && hasReceiver)
    return { kind: "delay", delay: { min: 0, max: 0 }, basis: "design", location };
  return { kind: "wait", delay: { min: 0, max: maxWait?.value }, subject: ready.name, basis: origin.kind, location };
}
