// The events, channels and windows of one entry, with Filament's checks of well-formedness (section 4.1).
import { didYouMean } from "../source/nearest-name.js";
import type { Span } from "../source/source-file.js";
import { listOf, textOf, type ChannelEntry, type SpanOf, type TimingEntry } from "./document.js";
import type { Channel, Condition, Event, Moment, Origin, Timing, Trigger, Window } from "./model.js";
import { bitsIn } from "./port-bits.js";
import { readChannel } from "./read-channel.js";
import { isGlob, type TermReader } from "./terms.js";

export interface TimingSource {
  kind: Condition["source"];
  entry: TimingEntry;
  spanOf: SpanOf;
  reader: TermReader;
  /** The name in messages of what the entry calls `key`. */
  nameOf(key: string): string;
  originOf(span: Span, channel?: ChannelEntry): Origin;
  /** Whether the module sends on a channel, if more than its ports' directions tells. */
  isSent?(channel: ChannelEntry): boolean;
  /** Whether an assumption binds the environment. By default all do. */
  isAssumed?(condition: string): boolean;
  /** Reads a channel that names a protocol. */
  bus?(key: string, entry: ChannelEntry, spanOf: SpanOf): Timing | undefined;
}

export function emptyTiming(): Timing {
  return { events: [], channels: [], windows: [], free: [], assumptions: [] };
}

export function addTiming(whole: Timing, part: Timing): void {
  for (const key of ["events", "channels", "windows", "free", "assumptions"] as const)
    (whole[key] as unknown[]).push(...part[key]);
}

export function readTiming(source: TimingSource): Timing {
  return new TimingReader(source).read();
}

class TimingReader {
  private readonly timing = emptyTiming();
  /** Undefined for one that is declared, but absent or faulty. */
  private readonly triggers = new Map<string, Trigger | undefined>();

  constructor(private readonly source: TimingSource) {}

  read(): Timing {
    const { entry, spanOf, reader } = this.source;
    for (const [key, event] of Object.entries(entry.events ?? {})) this.triggers.set(key, this.event(key, event));
    const channels = Object.entries(entry.channels ?? {});
    for (const [key, channel] of channels) this.channel(key, channel);
    for (const [key, channel] of channels) this.relate(key, channel);
    for (const [text, window] of Object.entries(entry.ports ?? {})) this.window(text, window);
    for (const [at, item] of (entry.assume ?? []).entries()) {
      const condition = reader.assumed(item, spanOf(["assume", at]), this.source.kind);
      if (condition && (this.source.isAssumed?.(textOf(item)) ?? true)) this.timing.assumptions.push(condition);
    }
    return this.timing;
  }

  private event(key: string, entry: NonNullable<TimingEntry["events"]>[string]): Event | undefined {
    const { spanOf, reader } = this.source;
    const name = this.source.nameOf(key);
    const when = reader.condition(entry.when, spanOf(["events", key, "when"]));
    const delay = reader.count(entry.delay ?? 1, spanOf(["events", key, "delay"]));
    if (delay?.value === 0)
      reader.complain(
        name,
        delay.span,
        `event \`${name}\` has a delay of 0`,
        "an event occurs at most once in a cycle: write 1.",
      );
    if (!delay?.value || (entry.when !== undefined && !when)) return undefined;
    const event: Event = {
      kind: "event",
      name,
      origin: this.source.originOf(spanOf(["events", key], "key")),
      when,
      delay: delay.value,
      clock: reader.condition(entry.clock, spanOf(["events", key, "clock"])),
      reads: entry.reads?.flatMap((text, at) => reader.ports(text, spanOf(["events", key, "reads", at]))),
    };
    this.timing.events.push(event);
    return event;
  }

  private channel(key: string, entry: ChannelEntry): void {
    const { source, timing, triggers } = this;
    const spanOf: SpanOf = (path, part) => source.spanOf(["channels", key, ...path], part);
    if (triggers.has(key))
      source.reader.complain(
        key,
        spanOf([], "key"),
        `\`${key}\` is both an event and a channel`,
        "rename one of them.",
      );
    triggers.set(key, undefined);
    if (entry.protocol !== undefined && source.bus) {
      const bus = source.bus(key, entry, spanOf);
      if (bus) addTiming(timing, bus);
      for (const trigger of [...(bus?.events ?? []), ...(bus?.channels ?? [])]) triggers.set(trigger.name, trigger);
      return;
    }
    const channel = readChannel(
      source.nameOf(key),
      entry,
      source.originOf(spanOf([], "key"), entry),
      spanOf,
      source.reader,
      source.kind,
      source.isSent?.(entry),
    );
    triggers.set(key, channel);
    if (channel) timing.channels.push(channel);
  }

  private relate(key: string, entry: ChannelEntry): void {
    const { spanOf, reader } = this.source;
    const channel = this.triggers.get(key);
    const at = (name: keyof ChannelEntry): Span => spanOf(["channels", key, name]);
    if (channel?.kind !== "channel") {
      if (
        entry.answers !== undefined &&
        entry.protocol !== undefined &&
        this.timing.channels.some(({ name }) => name.startsWith(`${key}.`))
      )
        reader.complain(
          key,
          at("answers"),
          `\`${key}\` has several channels, so it cannot be one response channel`,
          "remove `answers`.",
        );
      return;
    }
    const named = (name: "answers" | "mayAnswer" | "burstOf"): (Channel | undefined)[] =>
      listOf(entry[name]).map((other) => {
        const found = this.trigger(other, at(name));
        if (found?.kind === "channel" && found !== channel) return found;
        return (
          found &&
          reader.complain(
            key,
            at(name),
            `\`${other}\` is not another channel`,
            "name the channel that carries the requests.",
          )
        );
      });
    const requests = named("answers");
    if (requests.every((request) => request !== undefined)) channel.answers.push(...requests);
    // A protocol may look at one side's signals in two ways; a module's own entry has no reason to.
    const alike = channel.answers.find((request) => request.isOutgoing === channel.isOutgoing && !request.isWatched);
    if (alike && this.source.bus && channel.origin.kind === "contract")
      reader.complain(
        key,
        at("answers"),
        `\`${key}\` and \`${alike.name}\` go the same way, so one cannot carry the responses to the other`,
        "name a channel that goes the other way.",
      );
    if (channel.outstanding?.value === 0 && channel.latency?.min)
      reader.complain(
        key,
        channel.outstanding.span,
        `no request may await \`${key}\`, yet its latency makes each one wait`,
        "allow at least 1 `outstanding`.",
      );
    [channel.mayAnswer] = named("mayAnswer");
    [channel.burstOf] = named("burstOf");
    const needless = (["latency", "outstanding"] as const).find(
      (name) => entry[name] !== undefined && entry.answers === undefined,
    );
    if (needless && channel.answers.length === 0)
      reader.complain(
        key,
        at(needless),
        `channel \`${key}\` has \`${needless}\` but is not a response channel`,
        "say with `answers` which channel carries its requests.",
      );
  }

  private window(text: string, entry: string | [string, string]): void {
    const { source, timing } = this;
    const span = source.spanOf(["ports", text]);
    const ports = source.reader.ports(text, source.spanOf(["ports", text], "key"));
    const isGlobbed = isGlob(text);
    if (entry === "free") return void timing.free.push(...bitsIn(ports).map((bits) => ({ ...bits, span, isGlobbed })));
    const times = entry === "stable" ? {} : this.times(text, entry, span);
    if (times)
      timing.windows.push(
        ...ports.map((port): Window => ({ port, origin: source.originOf(span), isGlobbed, ...times })),
      );
  }

  private times(
    port: string,
    entry: string | [string, string],
    span: Span,
  ): Pick<Window, "from" | "to" | "isHeld"> | undefined {
    const { reader } = this.source;
    const from = this.moment(listOf(entry)[0], span);
    if (from?.trigger.kind === "event" && entry[1] === "next" && !this.triggers.has("next")) {
      // A window between two events is dynamic, so the next occurrence is an event of its own.
      const next: Event = {
        ...from.trigger,
        name: `next_${from.trigger.name}`,
        delay: from.trigger.when ? 1 : from.trigger.delay,
      };
      this.timing.events.push(next);
      return { from, to: { ...from, trigger: next }, isHeld: true };
    }
    const to = typeof entry === "string" ? from && { ...from, offset: from.offset + 1 } : this.moment(entry[1], span);
    if (!from || !to) return undefined;
    const { trigger } = from;
    const length = trigger === to.trigger ? to.offset - from.offset : undefined;
    const answer = to.trigger.kind === "channel" && !to.trigger.ready ? to.trigger : undefined;
    const latest = answer?.answers.some((request) => request === trigger) ? answer.latency?.max : undefined;
    const longest = length ?? (latest === undefined ? Infinity : latest + to.offset - from.offset);
    if (longest < 1)
      return reader.complain(
        port,
        span,
        `the window of \`${port}\` is empty`,
        "a window runs up to, not including, its end: move the end on.",
      );
    if (length !== undefined && trigger.kind === "event" && length > trigger.delay)
      return reader.complain(
        port,
        span,
        `\`${port}\` must keep one value for ${length} cycles, but \`${trigger.name}\` may occur again after ${trigger.delay}`,
        `shorten the window, or give \`${trigger.name}\` a \`delay\` of ${length}.`,
      );
    return { from, to };
  }

  private moment(text: string, span: Span): Moment | undefined {
    const { reader } = this.source;
    const [, name, rest] = /^\s*([A-Za-z_][\w.]*)\s*(?:\+\s*(\S.*))?$/s.exec(text) ?? [];
    if (!name)
      return reader.complain(
        text,
        span,
        `\`${text}\` is not a time`,
        "write an event or a channel, alone or with `+` and a number of cycles.",
      );
    const trigger = this.trigger(
      name,
      span,
      ["stable", "free"].filter((word) => word !== name),
    );
    const offset = reader.count(rest ?? 0, span);
    return trigger && offset && { trigger, offset: offset.value };
  }

  private trigger(name: string, span: Span, others: string[] = []): Trigger | undefined {
    const parts = [...this.triggers.keys()].filter((key) => key.startsWith(`${name}.`));
    if (this.triggers.has(name) && parts.length === 0) return this.triggers.get(name);
    const remedy = parts.length
      ? `name one of ${parts.join(", ")}.`
      : didYouMean(name, [...this.triggers.keys(), ...others], "declare it under `events` or `channels`.");
    return this.source.reader.complain(name, span, `there is no event or channel \`${name}\``, remedy);
  }
}
