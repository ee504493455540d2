// The judge's own reading of a module's ports and contract. It shares no code with src/contract.
import { RESET_NAME } from "./mutations.js";

const VALID = /^(.*?)(?:valid|vld)(_[io])?$/i;
const PAYLOAD = /(data|keep|strb|last|id|dest|user|addr|resp|len|size|burst|prot|tag)(_[io])?$/i;
const STATUS = /valid|vld|ready|rdy|busy|count|empty|full|level|enable/i;
const CALLS_OFF = /(^|_)(flush|clear|clr|abort|kill|cancel)(_|$)/i;
const KNOWN_KEYS = {
  module: ["params", "clock", "reset", "events", "ports", "channels", "stateful"],
  event: ["when", "delay"],
  channel: ["valid", "ready", "data", "answers", "latency", "maxWait"],
};

/** The judge has no opinion on the design, for the reason given. */
export class Unjudged extends Error {}

/** `netlist` is the flat module in Yosys's JSON. */
export function boundaryOf(netlist, contract = {}) {
  const ports = Object.entries(netlist.ports).map(([name, { direction, bits }]) => {
    if (direction === "inout" || !/^\w+$/.test(name)) throw new Unjudged("an inout or interface port");
    return { name, isInput: direction === "input", width: bits.length, bits };
  });
  const portNamed = (name) => ports.find((port) => port.name === name) ?? refuse(`\`${name}\`, which is no plain port`);
  const count = (text) => evaluate(text, netlist.parameter_default_values ?? {});
  onlyKnownKeys(contract, "module");

  const clockBits = new Set(Object.values(netlist.cells).flatMap(({ connections }) => connections.CLK ?? []));
  const clocks = ports.filter(({ isInput, bits }) => isInput && clockBits.has(bits[0]));
  if (clocks.length > 1) throw new Unjudged("several clocks");
  const flags = ports.filter(({ isInput, width }) => isInput && width === 1);
  const resets = flags
    .filter(({ name }) => RESET_NAME.test(name) || name === contract.reset?.replace("!", ""))
    .map((port) => ({ port, isLow: /(rst|reset)_?[nb]|_ni?$/i.test(port.name) || contract.reset === `!${port.name}` }));

  const schedule = scheduleOf(contract, portNamed, count);
  const declared = declaredChannels(contract, portNamed, count);
  const taken = [
    ...clocks,
    ...resets.map(({ port }) => port),
    ...declared.flatMap(({ valid, ready, data }) => [valid, ready, ...data]),
    ...(schedule ? [schedule.when, ...schedule.windows.map(({ port }) => port)] : []),
  ];
  const channels = [...declared, ...namedChannels(ports.filter((port) => !taken.includes(port)))];
  if (!schedule && channels.every(({ valid }) => valid.isInput)) throw new Unjudged("no outgoing channel or schedule");
  const free = Object.keys(contract.ports ?? {}).filter((name) => contract.ports[name] === "free");
  const off = flags.filter(({ name }) => CALLS_OFF.test(name));
  return { ports, clock: clocks[0], resets, channels, schedule, free: free.map(portNamed), off };
}

function namedChannels(ports) {
  const valids = ports.filter(({ name }) => VALID.test(name));
  const prefixOf = (valid) => VALID.exec(valid.name)[1];
  return valids.map((valid) => {
    const prefix = prefixOf(valid);
    const readies = ports.filter(({ name }) => new RegExp(`^${prefix}(ready|rdy)(_[io])?$`, "i").test(name));
    const ready = readies.find(({ isInput, width }) => isInput !== valid.isInput && width === valid.width);
    const data = ports.filter(({ name, isInput, width }) => {
      if (isInput !== valid.isInput || !name.startsWith(prefix) || width % valid.width !== 0) return false;
      if (valids.some((other) => prefixOf(other).length > prefix.length && name.startsWith(prefixOf(other))))
        return false;
      return ready && prefix ? !STATUS.test(name.slice(prefix.length)) : !VALID.test(name) && PAYLOAD.test(name);
    });
    return { valid, ready, data };
  });
}

function declaredChannels(contract, portNamed, count) {
  const read = (entry) => {
    onlyKnownKeys(entry, "channel");
    const { valid, ready, data = [], latency, maxWait } = entry;
    const { min, max } = typeof latency === "object" ? latency : { min: latency, max: latency };
    const [least, most, longestWait] = [min, max, maxWait].map((text) => (text === undefined ? text : count(text)));
    return {
      valid: portNamed(valid),
      ready: ready && portNamed(ready),
      data: data.map(portNamed),
      least,
      most,
      longestWait,
    };
  };
  const channels = new Map(Object.entries(contract.channels ?? {}).map(([name, entry]) => [name, read(entry)]));
  for (const [name, channel] of channels) {
    const { answers } = contract.channels[name];
    if (channel.longestWait !== undefined && !channel.valid.isInput) refuse("a promise of the environment's");
    if (answers === undefined) continue;
    channel.request = channels.get(answers);
    if (channel.valid.isInput || !channel.request?.valid.isInput)
      refuse("an answer other than the module's to one request");
  }
  return [...channels.values()];
}

/** A window is the cycles `from` up to, not including, `to` after the one event. */
function scheduleOf({ events = {}, ports = {}, stateful = false }, portNamed, count) {
  const [[event, entry] = [], ...further] = Object.entries(events);
  if (further.length > 0) refuse("several events");
  const cycleOf = (time) => {
    const offset = new RegExp(`^${event}\\s*(\\+.*)?$`).exec(time) ?? refuse(`the time \`${time}\``);
    return count(`0${offset[1] ?? ""}`);
  };
  const windows = Object.entries(ports)
    .filter(([name, window]) => !portNamed(name).isInput || !["stable", "free"].includes(window))
    .map(([name, window]) => {
      const [from, to = from + 1] = [window].flat().map(cycleOf);
      return { port: portNamed(name), from, to };
    });
  if (!event) return undefined;
  onlyKnownKeys(entry ?? {}, "event");
  const when = entry?.when && portNamed(entry.when);
  if (when && !when.isInput) refuse("an event that the module starts");
  return { when, delay: count(entry?.delay ?? 1), stateful, windows };
}

/** Sums of products of numbers and parameters. */
function evaluate(text, parameters) {
  const valueOf = (word) => (Object.hasOwn(parameters, word) ? parseInt(parameters[word], 2) : Number(word));
  const product = (term) => term.split("*").reduce((result, word) => result * valueOf(word), 1);
  const terms = String(text).replace(/\s/g, "").replaceAll("-", "+-1*").split("+");
  const sum = terms.reduce((result, term) => result + product(term), 0);
  return Number.isInteger(sum) ? sum : refuse(`the count \`${text}\``);
}

function onlyKnownKeys(entry, kind) {
  for (const key of Object.keys(entry)) if (!KNOWN_KEYS[kind].includes(key)) refuse(`\`${key}\``);
}

function refuse(what) {
  throw new Unjudged(`a contract with ${what}`);
}
