// The latencies of a module on its own: from each input to each output, as its registers or its contract give them.
import { bindContract } from "../contract/bind.js";
import type { ContractBook } from "../contract/contract-book.js";
import type { Contract, Window } from "../contract/model.js";
import { isInput, isWholePort, portBitsOf } from "../contract/port-bits.js";
import { sequentialCone } from "../netlist/cone.js";
import { nodesInFeedback } from "../netlist/feedback.js";
import { Linker, type Outside } from "../netlist/linker.js";
import { HIGH, Logic, LOW } from "../netlist/logic.js";
import type { Module, Signal } from "../netlist/module.js";
import { leaf, register, RESETTING, type Node } from "../netlist/node.js";
import { Site } from "../netlist/site.js";
import { delaysOf, PathDelays, VARIES, type Delay, type Paths } from "./path-delays.js";

/** A module that is clocked and reset, and whose other inputs are free in every cycle. */
export interface PortCircuit {
  outputs: Map<Signal, Node>;
  /** The port behind each input node. It grows as registers are followed. */
  sources: ReadonlyMap<Node, Signal>;
}

/** For each output, its paths from the inputs that are neither clock nor reset. */
export function portLatencies(module: Module, book: ContractBook): Map<Signal, Paths<Signal>> {
  return latenciesIn(openCircuit(module, book), true);
}

export function latenciesIn({ outputs, sources }: PortCircuit, readsByAddress = false): Map<Signal, Paths<Signal>> {
  const paths = new PathDelays((node) => sources.get(node), undefined, readsByAddress);
  return new Map([...outputs].map(([port, node]) => [port, paths.of(node)]));
}

/**
 * For each output, its delays from the inputs that reach it through nothing but pipeline registers. A counter or an
 * FSM beside the pipeline costs only the inputs that feed it.
 */
export function feedForwardLatencies(module: Module, book: ContractBook): Map<Signal, Map<Signal, Delay>> {
  const { outputs, sources } = openCircuit(module, book);
  const whole = new PathDelays((node) => sources.get(node), undefined, true);
  const looped = nodesInFeedback([...outputs.values()].filter((node) => whole.of(node).isTangled));
  const isCut = (node: Node): boolean => node.op === "register" && looped.has(node) && whole.of(node).isTangled;
  const paths = new PathDelays((node) => (isCut(node) ? VARIES : sources.get(node)), undefined, true);
  return new Map(
    [...outputs].map(([port, node]) => {
      const delays = new Map(delaysOf(paths.of(node)));
      if (delays.size > 0 && whole.of(node).isTangled)
        for (const fed of sequentialCone([...sequentialCone([node])].filter(isCut))) delays.delete(sources.get(fed)!);
      return [port, delays];
    }),
  );
}

export function openCircuit(module: Module, book: ContractBook): PortCircuit & { linker: Linker; top: Site } {
  const logic = new Logic(true);
  const { clocks, resets, inactive } = bindContract(module, book, { alsoIfEmpty: true });
  const top = new Site(module);
  const inputs = new Map<Signal, Node>();
  const sources = new Map<Node, Signal>();
  const outside: Outside = (port, phase, site) => {
    if (site !== top) return resultOf(port, site, bindContract(site.module, book), linker);
    if (clocks.some((clock) => clock.port === port)) return logic.repeat(phase === "low" ? LOW : HIGH, port.type.width);
    if (!inputs.has(port)) inputs.set(port, leaf("input", port.type.width, port.name));
    const levels = [...resets, ...inactive].filter((level) => level.port === port);
    if (!levels.some(isWholePort)) sources.set(inputs.get(port) as Node, port);
    return levels.reduce(
      (value, level) => {
        const active = resets.some((reset) => reset === level) ? RESETTING : LOW;
        const held = logic.repeat(level.activeLow ? logic.not(active) : active, level.width);
        return logic.splice(value, level.offset, held);
      },
      inputs.get(port) as Node,
    );
  };
  const linker: Linker = new Linker(logic, outside);
  const outputs = module.ports.filter((port) => port.direction === "output");
  return { outputs: new Map(outputs.map((port) => [port, linker.link(top, port.node)])), sources, linker, top };
}

/** The longest that a contract declares: from an event's first input window to its last output window, or of a response. */
export function declaredLatency({ events, channels, windows }: Contract): number | undefined {
  const ofEvents = events.flatMap((event) => {
    const starts = (isGiven: boolean): number[] =>
      windows.flatMap(({ port, from }) => {
        const bits = portBitsOf(port.node);
        return from?.trigger === event && bits && isInput(bits) === isGiven ? [from.offset] : [];
      });
    const [inputs, outputs] = [starts(true), starts(false)];
    return outputs.length > 0 ? [Math.max(...outputs) - (inputs.length > 0 ? Math.min(...inputs) : 0)] : [];
  });
  const ofAnswers = channels.flatMap(({ isOutgoing, latency }) =>
    isOutgoing && latency && latency.min === latency.max ? [latency.min] : [],
  );
  return ofEvents.length + ofAnswers.length > 0 ? Math.max(...ofEvents, ...ofAnswers) : undefined;
}

/** A black box's output as a value that has the delays that its contract gives it. */
function resultOf(port: Signal, site: Site, { windows }: Contract, linker: Linker): Node {
  const { logic } = linker;
  const { width } = port.type;
  const end = windows.find((window) => portBitsOf(window.port.node)?.port === port)?.from;
  if (!end) return leaf("opaque", width, { cause: `\`${port.name}\` has no window`, span: port.span });
  const feeds = ({ port: input, from }: Window): boolean =>
    from?.trigger === end.trigger && from.offset <= end.offset && portBitsOf(input.node)?.port.direction === "input";
  const parts = windows.filter(feeds).map(({ port: input, from }) => {
    let value = (): Node => logic.parity(linker.link(site, input.node));
    for (let cycle = from?.offset ?? 0; cycle < end.offset; cycle++) {
      const stored = register(1, LOW, value);
      value = (): Node => stored;
    }
    return value();
  });
  return logic.repeat(logic.any(parts), width);
}
