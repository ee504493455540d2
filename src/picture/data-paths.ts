// How payloads get from one channel to another: the writes on the way, and the cycles between them.
import { locationOf } from "../check/location.js";
import type { PortBits } from "../contract/model.js";
import { overlaps, portBitsIn, portLevelOf } from "../contract/port-bits.js";
import type { ChannelEvents } from "../events/channel-events.js";
import type { Harness } from "../harness/harness.js";
import type { Node } from "../netlist/node.js";
import type { Site } from "../netlist/site.js";
import { covering } from "./fold.js";
import { Guards } from "./guards.js";
import type { Edge, Event, Section } from "./model.js";
import type { Reads, Store } from "../events/register-reads.js";
import { asWritten, listed } from "./wording.js";

/** With more write events, the edges lead straight from channel to channel. */
const MOST_WRITES = 100;
/** In nodes visited. */
const MOST_WORK = 1_500_000;

type Holder = Store | ChannelEvents;

function isStore(holder: Holder): holder is Store {
  return "ports" in holder;
}

export class DataPaths {
  private readonly guards: Guards;
  private readonly sources = new Map<Holder, Holder[]>();
  private readonly payloads = new Map<Site, { events: ChannelEvents; bits: PortBits }[]>();

  constructor(
    private readonly harness: Harness,
    private readonly reads: Reads,
    /** The event of each channel's valid. */
    private readonly offers: ReadonlyMap<ChannelEvents, Event>,
  ) {
    this.guards = new Guards(harness.module, harness.contract.resets);
    for (const events of offers.keys()) {
      const { site } = events.boundary;
      const own = carriedBy(events)
        .flatMap(portBitsIn)
        .map((bits) => ({ events, bits }));
      this.payloads.set(site, [...(this.payloads.get(site) ?? []), ...own]);
    }
  }

  draw(): Pick<Section, "events" | "edges" | "notes"> {
    const groups = this.groupsOfWrites();
    const notes: string[] = [];
    if (groups.length > MOST_WRITES)
      notes.push(`The ${groups.length} writes between the channels are folded into the edges.`);
    const shown = new Map<Holder, Event>(this.offers);
    const events = (groups.length > MOST_WRITES ? [] : groups).map((stores, at): Event => {
      const [first] = stores;
      const event: Event = {
        id: `write${at}`,
        kind: "write",
        label: `write ${listed(
          stores.map(({ name }) => asWritten(name)),
          1,
        )}`,
        details: [this.guards.text(first)],
        location: locationOf(first.span),
      };
      for (const store of stores) shown.set(store, event);
      return event;
    });
    const edges = new Map<string, Edge>();
    for (const edge of [...shown.keys()].flatMap((holder) => this.edgesTo(holder, shown))) {
      const key = `${edge.from} ${edge.to}`;
      if (edge.from !== edge.to) edges.set(key, covering(edge, edges.get(key)));
    }
    // A search that was cut short may have missed the shortest path.
    if (this.reads.work > MOST_WORK)
      return { events: [], edges: [], notes: ["The paths of the payloads are too large to follow."] };
    return { events, edges: [...edges.values()], notes };
  }

  /** The module's own stores between two channels. Those with one guard and one distance from a channel are one event. */
  private groupsOfWrites(): Store[][] {
    const readers = new Map<Holder, Holder[]>([...this.offers.keys()].map((events) => [events, []]));
    for (const holder of readers.keys())
      for (const source of this.sourcesOf(holder)) {
        if (!readers.has(source)) readers.set(source, []);
        readers.get(source)!.push(holder);
      }
    const depths = new Map<Holder, number>([...this.offers.keys()].map((events) => [events, 0]));
    for (const [holder, depth] of depths)
      for (const reader of readers.get(holder)!) if (!depths.has(reader)) depths.set(reader, depth + 1);
    const keyOf = (store: Store): string =>
      [depths.get(store), this.guards.of(store).id, this.tickOf(store)?.id].join();
    const groups = new Map<string | Store, Store[]>();
    for (const store of [...depths.keys()].filter(isStore).filter(({ site }) => !site.above)) {
      // An edge inside a group would not be seen.
      const readsPeer = this.sourcesOf(store).some(
        (each) => each !== store && isStore(each) && keyOf(each) === keyOf(store),
      );
      const key = readsPeer ? store : keyOf(store);
      groups.set(key, [...(groups.get(key) ?? []), store]);
    }
    return [...groups.values()];
  }

  /** Searches back, nearest first, through the stores that have no event of their own. */
  private edgesTo(target: Holder, shown: ReadonlyMap<Holder, Event>): Edge[] {
    const distances = new Map<Holder, number>();
    const uneven = new Set<Holder>();
    const reach = (from: Holder, distance: number): void => {
      for (const source of this.sourcesOf(from)) {
        const cycles = distance + Number(isStore(source));
        if (!distances.has(source)) distances.set(source, cycles);
        else if (distances.get(source) !== cycles) uneven.add(source);
      }
    };
    reach(target, 0);
    for (const [holder, distance] of distances) if (!shown.has(holder)) reach(holder, distance);

    const behind = (isFirst: (holder: Holder) => boolean): Set<Holder> => {
      const found = new Set([...distances.keys()].filter(isFirst));
      for (const holder of found)
        if (!shown.has(holder)) for (const source of this.sourcesOf(holder)) found.add(source);
      return found;
    };
    const mayWait = (store: Store): boolean => !this.guards.isRenewed(store) || this.sourcesOf(store).includes(store);
    const unbounded = behind((holder) => uneven.has(holder) || (isStore(holder) && mayWait(holder)));
    const foreign = behind((holder) => this.tickOf(holder) !== this.tickOf(target));
    const to = shown.get(target)!;
    return [...distances].flatMap(([holder, min]): Edge[] => {
      const from = shown.get(holder);
      const delay = unbounded.has(holder) ? { min } : { min, max: min };
      const time = foreign.has(holder) ? { subject: "across clocks" } : { delay };
      return from ? [{ from: from.id, to: to.id, kind: "data", ...time, basis: "design", location: to.location }] : [];
    });
  }

  private sourcesOf(holder: Holder): Holder[] {
    const known = this.sources.get(holder);
    if (known || this.reads.work > MOST_WORK) return known ?? [];
    const channels = new Set<ChannelEvents>();
    const stopsAt = (site: Site, read: PortBits): boolean => {
      const met = (this.payloads.get(site) ?? []).filter(({ bits }) => overlaps(bits, read));
      if (met.some(({ events }) => events === holder)) return false;
      for (const { events } of met) channels.add(events);
      return met.length > 0;
    };
    const [site, roots] = isStore(holder)
      ? [holder.site, holder.flop ? [holder.flop.next] : holder.ports.map(({ data }) => data)]
      : [holder.boundary.site, carriedBy(holder)];
    const stores = [...this.reads.of(site, roots, { isDataOnly: true, stopsAt })];
    // A register that only keeps its value is no source of its own.
    const sources = [...channels, ...stores.filter((store) => store !== holder || this.guards.isRenewed(store))];
    this.sources.set(holder, sources);
    return sources;
  }

  /** Equal for equal clocks. */
  private tickOf(holder: Holder): Node | undefined {
    if (!isStore(holder)) return holder.time.tick;
    const clock = (holder.flop ?? holder.ports.at(0))?.clock;
    return clock && this.harness.linker.ticks(holder.site, clock);
  }
}

/** A channel with no payload carries only its valid, if that has a port of its own. */
function carriedBy({ channel }: ChannelEvents): Node[] {
  const { data, valid } = channel;
  return (data.length === 0 && portLevelOf(valid.node) ? [valid] : data).map(({ node }) => node);
}
