// A module's entry in a contract file.
import { isBlackBox, type Module } from "../netlist/module.js";
import { didYouMean } from "../source/nearest-name.js";
import type { Span } from "../source/source-file.js";
import { busesAt, readBus } from "./buses.js";
import { withCases } from "./cases.js";
import type { ContractBook } from "./contract-book.js";
import type { ChannelEntry, Protocol, Sidecar, SpanOf } from "./document.js";
import type { Contract, ContractProblem, Reset, Timing } from "./model.js";
import { isInput, portLevelOf } from "./port-bits.js";
import { undirected, type Pin } from "./port-names.js";
import { readLimits } from "./read-channel.js";
import { readTiming } from "./read-timing.js";
import { TermReader } from "./terms.js";

export type Written = Timing & Pick<Contract, "latencies"> & { clock?: Reset; reset?: Reset };

/** `instance` is where a black box stands, which is the place for what a shipped contract asks. */
export function readSidecar(
  module: Module,
  sidecar: Sidecar,
  pins: readonly Pin[],
  book: ContractBook,
  problems: ContractProblem[],
  instance?: Span,
): Written {
  const { entry, isShipped } = sidecar;
  const spanOf: SpanOf = isShipped && instance ? (): Span => instance : sidecar.spanOf;
  // A shipped contract that does not fit an instance is no fault of the user's.
  const reader = new TermReader(
    module,
    isShipped ? [] : problems,
    (name) => optionalPort(module, sidecar, book, name),
    isShipped,
  );
  const title = isShipped ? `the built-in contract of \`${module.name}\`` : "this contract";
  const timing = readTiming({
    kind: "contract",
    ...withCases(entry, spanOf, reader),
    reader,
    nameOf: (key) => key,
    originOf: (span, channel) => ({
      kind: !isShipped ? "contract" : channel?.unconfirmed ? "guess" : "standard",
      title,
      span,
    }),
    bus: (key, channel, spanOfChannel) => declaredBus(key, channel, spanOfChannel, reader, pins, book.protocols()),
  });
  const level = (key: "clock" | "reset"): Reset | undefined => {
    const term = reader.condition(entry[key], spanOf([key]));
    const bits = term && portLevelOf(term.node);
    if (!term || (bits && isInput(bits))) return bits;
    return reader.complain(
      term.name,
      term.span,
      `the ${key} \`${term.name}\` is not one input bit`,
      "name an input port, with `!` if it is active low.",
    );
  };
  for (const [at, name] of (isBlackBox(module) ? [] : (entry.outputs ?? [])).entries())
    if (!module.ports.some((port) => port.name === name && port.direction !== "input"))
      reader.complain(
        name,
        spanOf(["outputs", at]),
        `\`${module.name}\` has no output \`${name}\``,
        "a module with source needs no `outputs`: remove the list.",
      );
  return { ...timing, clock: level("clock"), reset: level("reset"), latencies: latenciesOf(sidecar, reader) };
}

/** An instance of a black box may leave ports out. */
function optionalPort(
  module: Module,
  { entry, isShipped }: Sidecar,
  book: ContractBook,
  name: string,
): string[] | undefined {
  const { outputs = [], defaults = {} } = entry;
  if (module.ports.some((port) => port.name === name) || module.parameterNames.includes(name)) return undefined;
  if (Object.hasOwn(defaults, name)) return [String(defaults[name])];
  if (!isBlackBox(module)) return undefined;
  const isOptional = isShipped
    ? /^[a-z_]\w*$/i.test(name)
    : outputs.includes(name) || book.portsInUse.get(module.name)?.().includes(name) || module.openPorts.includes(name);
  return isOptional ? [] : undefined;
}

function declaredBus(
  key: string,
  entry: ChannelEntry,
  spanOf: SpanOf,
  reader: TermReader,
  pins: readonly Pin[],
  protocols: readonly Protocol[],
): Timing | undefined {
  const { protocol: wanted = "", prefix = "" } = entry;
  const protocol = protocols.find(({ name }) => name === wanted);
  const names = protocols.map(({ name }) => name);
  const extra = (["valid", "ready", "data", "strobes", "legal", "id", "len", "last", "readyNeedsValid"] as const).find(
    (name) => entry[name] !== undefined,
  );
  if (extra)
    return reader.complain(
      key,
      spanOf([extra], "key"),
      `channel \`${key}\` has both \`protocol\` and \`${extra}\``,
      "keep one of them.",
    );
  if (!protocol)
    return reader.complain(
      key,
      spanOf(["protocol"]),
      `there is no protocol \`${wanted}\``,
      didYouMean(wanted, names, `use one of ${names.join(", ")}.`),
    );
  const [bus] = busesAt(protocol, undirected(`${prefix}_x`).slice(0, -1), pins);
  const timing = bus && readBus(bus, reader.module, reader.problems, { name: key, span: spanOf([], "key") });
  if (!timing?.channels.length)
    return reader.complain(
      key,
      spanOf([entry.prefix === undefined ? "protocol" : "prefix"]),
      `no ${protocol.entry.title ?? wanted} ports start with \`${prefix}\``,
      "give the `prefix` that the ports' names share.",
    );
  const answering =
    timing.channels.length === 1 ? timing.channels : timing.channels.filter((channel) => channel.answers.length > 0);
  for (const channel of timing.channels)
    readLimits(
      channel,
      answering.includes(channel) ? entry : { ...entry, latency: undefined, outstanding: undefined },
      spanOf,
      reader,
    );
  return timing;
}

function latenciesOf({ entry, spanOf }: Sidecar, reader: TermReader): Contract["latencies"] {
  const { instances, name: owner } = reader.module;
  return Object.entries(entry.instances ?? {}).flatMap(([name, { latency }]) => {
    const exact = instances.filter((instance) => instance.name === name);
    // Without its generate blocks or its index, a name stands for each copy.
    const named =
      exact.length > 0
        ? exact
        : instances.filter((instance) => `.${instance.name.replace(/\[-?\d+\]/g, "")}`.endsWith(`.${name}`));
    const expected = reader.count(latency, spanOf(["instances", name, "latency"]));
    const remedy = didYouMean(
      name,
      instances.map((candidate) => candidate.name),
      "name an instance whose module has a source or a contract.",
    );
    const cause = `\`${owner}\` has no instance \`${name}\``;
    if (named.length === 0)
      reader.problems.push({ subject: name, span: spanOf(["instances", name], "key"), cause, remedy, isLocal: true });
    return expected ? named.map((instance) => ({ instance, expected })) : [];
  });
}
