// The dynamic part of the event graph: valids and handshakes, and the windows that no count of cycles can place.
import { locationOf } from "../check/location.js";
import type { ChannelEvents } from "../events/channel-events.js";
import type * as graph from "../events/event-graph.js";
import { Reads } from "../events/register-reads.js";
import type { Harness } from "../harness/harness.js";
import { HIGH, LOW } from "../netlist/logic.js";
import { isBlackBox } from "../netlist/module.js";
import { grouped } from "../util/lists.js";
import { DataPaths } from "./data-paths.js";
import type { Edge, Event, Moment, Section } from "./model.js";
import { instanceOf, isOnTimeline } from "./pipelines.js";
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
  private readonly valids = new Map<ChannelEvents, Event>();
  /** Events that wires join are drawn as one. */
  private readonly drawn = new Map<graph.Event, Event>();
  private release?: Event;

  constructor(private readonly harness: Harness) {}

  build(): Section {
    const { harness, section } = this;
    const { channels, boundaries, responses, lifetimes } = harness.graph;
    const silent = channels.filter(({ isValid }) => isValid === LOW);
    for (const ends of joinedByWires(channels.filter((events) => !silent.includes(events)))) this.addChannel(ends);
    const windows = grouped(
      lifetimes.filter((each) => !each.channel && !isOnTimeline(each)),
      ({ boundary }) => boundary,
    );
    for (const boundary of boundaries) {
      for (const response of responses) if (response.to.boundary === boundary) this.addResponse(response);
      for (const window of windows.get(boundary) ?? []) this.addBars([window], window.isOurs);
    }
    const paths = new DataPaths(harness, this.reads, this.valids).draw();
    section.events.push(...paths.events);
    section.edges.push(...paths.edges);
    const origins = new Set([...this.valids.keys()].map(({ channel }) => channel.origin.title));
    if (origins.size > 0) section.notes.push(`The channels' rules come from ${[...origins].join(", and from ")}.`);
    if (silent.length > 0) section.notes.push(`Left out, as their valid is never high: ${listed(silent.map(nameOf))}.`);
    section.notes.push(...paths.notes);
    return section;
  }

  private addChannel(ends: ChannelEvents[]): void {
    const { graph } = this.harness;
    const [first, ...others] = ends;
    const { channel, boundary } = first;
    const location = locationOf(boundary.placeOf(channel.valid));
    const aliases = others.length > 0 ? [`also ${listed(others.map(nameOf), 2)}`] : [];
    const add = (kind: Event["kind"], details: string[]): Event =>
      this.add({
        kind,
        label: `${nameOf(first)} ${kind === "offer" ? "valid" : kind}`,
        details,
        instance: instanceOf(boundary),
        location,
      });
    const waitOn = (events: ChannelEvents): graph.Wait | undefined =>
      graph.waits.find((each) => each.channel === events);
    const wait = waitOn(first);
    const valid = add(wait ? "offer" : "transfer", [channel.valid.name, ...aliases]);
    const handshake = wait ? add("transfer", []) : valid;
    for (const events of ends) {
      this.valids.set(events, valid);
      this.drawn.set(graph.validOf(events), valid).set(waitOn(events)?.to ?? graph.validOf(events), handshake);
    }
    if (wait) this.section.edges.push({ from: valid.id, to: handshake.id, ...edgeOf(wait) });
    const payloads = graph.lifetimes.filter((lifetime) => lifetime.channel === first);
    const note = channel.cancel && channel.hold && wait ? `unless ${channel.cancel.name}` : undefined;
    this.addBars(
      payloads,
      ends.some(({ isOurs }) => isOurs),
      note,
    );
  }

  private addResponse({ from: start, delay, pairing: { request, response } }: graph.Response): void {
    const { edges } = this.section;
    const { latency, origin, answers } = response.channel;
    const [from, to] = [delay ? this.drawn.get(start) : this.valids.get(request), this.valids.get(response)];
    if (!from || !to || edges.some((edge) => edge.from === from.id && edge.to === to.id)) return;
    // With several requests, or a burst, the bound holds only for the last.
    const isBounded = answers.length === 1 && !request.channel.last && !request.channel.burstOf;
    edges.push({
      from: from.id,
      to: to.id,
      kind: "answer",
      ...(delay && { delay: { min: delay.min, max: isBounded ? delay.max : undefined } }),
      basis: origin.kind,
      location: locationOf(latency?.span ?? origin.span),
    });
  }

  /** Lifetimes that begin and end together, and if the module drives them, the loans of the registers that they read. */
  private addBars(lifetimes: readonly graph.Lifetime[], isOurs: boolean, note?: string): void {
    if (lifetimes.length === 0) return;
    const [{ boundary, origin, from: start, to: end }] = lifetimes;
    const [from, to] = [this.momentOf(start), end && this.momentOf(end)];
    if (!from || (end && !to)) return;
    const { bars } = this.section;
    const common = { from, to, ...(note && { note }), basis: origin.kind };
    for (const { port } of lifetimes)
      bars.push({ kind: "lifetime", name: port.name, ...common, location: locationOf(port.span) });
    const values = lifetimes.map(({ port }) => port.node);
    for (const store of isOurs ? this.reads.of(boundary.site, values) : []) {
      const name = store.isAddressed ? `${store.name} (word read)` : store.name;
      bars.push({ kind: "loan", name, ...common, location: locationOf(store.span) });
    }
  }

  /** Nothing for a channel that is left out. */
  private momentOf({ event, offset }: graph.Moment): Moment | undefined {
    if (event.kind === "start" && !this.drawn.has(event)) {
      const { name, when, origin } = event.occurrences.event;
      const details = when ? [`when ${when.name}`] : [];
      this.drawn.set(event, this.add({ kind: "event", label: name, details, location: locationOf(origin.span) }));
    }
    const drawn = event.kind === "reset release" ? this.resetRelease() : this.drawn.get(event);
    return drawn && { event: drawn.id, offset };
  }

  private resetRelease(): Event {
    const { contract, module } = this.harness;
    const location = locationOf(contract.resets.at(0)?.port.span ?? module.span);
    return (this.release ??= this.add({ kind: "reset", label: "reset release", details: [], location }));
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

function edgeOf({ channel: events, delay }: graph.Wait): Omit<Edge, "from" | "to"> {
  const { channel, boundary } = events;
  const { maxWait, origin, valid, ready = valid } = channel;
  const location = locationOf(maxWait?.span ?? boundary.placeOf(ready));
  const hasReceiver = !events.isOurs || !(boundary.isTop || isBlackBox(boundary.site.module));
  if (events.ready === HIGH && hasReceiver)
    return { kind: "delay", delay: { min: 0, max: 0 }, basis: "design", location };
  return { kind: "wait", delay, subject: ready.name, basis: origin.kind, location };
}
