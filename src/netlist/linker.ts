// Flattens a hierarchy on demand into a circuit with one step a cycle. Only the bits that are asked for are
// followed, so an apparent loop through a vector, a struct or a large process dissolves by itself.
import { runsOf } from "./arithmetic.js";
import { agree, overlapping, stretchesOf, type Stretch } from "./drivers.js";
import { HIGH, isOnes, isZero, LOW, partsIn, type Logic } from "./logic.js";
import { wordsOf } from "./memory-words.js";
import { isBlackBox, type Driver, type Flop, type Gap, type Memory, type Signal } from "./module.js";
import { leaf, register, RESETTING, type Node, type NodeOf, type Ram } from "./node.js";
import { RangeMemo } from "./range-memo.js";
import type { Site } from "./site.js";

/**
 * A cycle as latches, clock gates and falling edges see it: the clock is high, then low, then rises again.
 * A signal's value "in a cycle" is that of the low phase.
 */
export type Phase = "high" | "low" | "edge";

/** In a `probe`, inputs are as in the low phase and all state is unknown. */
type Moment = Phase | "probe";

/** An input of the top module, or an output of a black box, at full width. Only the `wanted` bits need be right. */
export type Outside = (port: Signal, phase: Phase, site: Site, wanted: { offset: number; width: number }) => Node;

/** Some bits of a child's output, as its parent may use them. */
export type Lending = (child: Site, port: Signal, offset: number, value: Node) => Node;

/** Memories up to this depth become registers, on which proofs are exact. */
const MOST_WORDS_AS_REGISTERS = 16;
const IN_PROGRESS = "in progress";

interface Linked {
  values: Record<Moment, RangeMemo<Node | typeof IN_PROGRESS>>;
  state?: Map<Flop | Signal | Node, Node>;
  memories?: Map<Memory, (address: Node) => Node>;
  /** By signal and first bit, so that the phases agree on what they do not know. */
  unknown: RangeMemo<Node>;
}

export class Linker {
  private readonly sites = new Map<Site, Linked>();
  private readonly stretches = new Map<Driver[], Stretch[]>();

  constructor(
    readonly logic: Logic,
    private readonly outside: Outside,
    private readonly lend: Lending = (_child, _port, _offset, value) => value,
    /** Whether the clock that a contract's `$past` counts by rises at the end of this step. */
    private readonly tickOf: (site: Site, past: Node) => Node = () => HIGH,
    /** A pipesignal as a reference sees it, given its value and its when condition. */
    private readonly underWhen: (value: Node, condition: () => Node) => Node = (value) => value,
  ) {}

  /** The linked form of some bits of a module's node. */
  link(site: Site, node: Node, offset = 0, width = node.width, phase: Moment = "low"): Node {
    if (node.op === "const" || width === 0) return this.logic.constant(width, node.value >> BigInt(offset));
    // These only pass bits on, and are not worth remembering.
    if (node.op === "write" || node.op === "slice")
      return this.link(site, node.args[0], node.offset + offset, width, phase);
    const memo = this.at(site).values[phase];
    const known = memo.get(node, offset, width);
    if (known === IN_PROGRESS) return this.untangle(site, node as NodeOf<"wire">, offset, width, phase);
    if (known) return known;
    if (node.op === "wire") memo.set(node, offset, width, IN_PROGRESS);
    return memo.set(node, offset, width, this.build(site, node, offset, width, phase));
  }

  /** The register behind a flop, if anything has needed it. */
  storedIn(site: Site, flop: Flop): Node | undefined {
    return this.at(site).state?.get(flop);
  }

  /** Whether a clock rises at the end of this cycle. */
  ticks(site: Site, clock: Node): Node {
    const low = this.link(site, clock);
    const edge = this.link(site, clock, 0, 1, "edge");
    // Otherwise state may move the clock between cycles, where no phase sees its edge.
    if (low.op === "const" || edge.op === "const") return this.logic.and(this.logic.not(low), edge);
    const span = clock.op === "wire" ? clock.ref.span : site.module.span;
    return this.unknown(site, clock, 0, 0, low.op === "opaque" ? low.ref : { cause: "a clock is made by logic", span });
  }

  private build(site: Site, node: Node, offset: number, width: number, phase: Moment): Node {
    const { logic } = this;
    const part = (arg: Node): Node => this.link(site, arg, offset, width, phase);
    const whole = (arg: Node): Node => this.link(site, arg, 0, arg.width, phase);
    const [first, second, third] = node.args;
    if (phase === "probe" && (node.op === "flop" || node.op === "held" || node.op === "word"))
      return leaf("frozen", width, "state");
    switch (node.op) {
      case "wire":
        return this.wire(site, node.ref, offset, width, phase);
      case "inner": {
        const child = site.child(node.ref.instance);
        const value = this.link(child, node.ref.signal.node, offset, width, phase);
        return phase === "low" ? this.lend(child, node.ref.signal, offset, value) : value;
      }
      case "flop":
        return logic.slice(width === node.width ? this.flop(site, node, phase) : whole(node), offset, width);
      case "held":
        return this.held(site, node.ref, offset, width, phase);
      case "word":
        return logic.slice(
          width === node.width ? this.memory(site, node.ref)(whole(first)) : whole(node),
          offset,
          width,
        );
      case "past":
        return logic.slice(width === node.width ? this.past(site, node) : whole(node), offset, width);
      case "when":
        if (phase !== "low") return part(first);
        // It is marked whole, so that all its readers see the same don't-care.
        return logic.slice(
          this.underWhen(whole(first), () => whole(second)),
          offset,
          width,
        );
      case "input": {
        // Each instance has stimulus of its own.
        const own = site.above ? this.state(site, node, () => leaf("input", node.width, node.ref)) : node;
        return logic.slice(own, offset, width);
      }
      case "opaque":
        return logic.slice(this.unknown(site, node, 0, node.width, node.ref), offset, width);
      case "concat":
        return logic.concat(
          partsIn(node.args, offset, width, (arg, at, size) => this.link(site, arg, at, size, phase)),
        );
      case "repeat":
        return logic.repeat(whole(first), width);
      case "mux": {
        const select = whole(first);
        return select.op === "const"
          ? part(select.value ? second : third)
          : logic.mux(select, part(second), part(third));
      }
      case "and":
      case "or": {
        if (width === 1 && second.op !== "const") return logic.rebuild(node, part);
        const [known, other] = second.op === "const" ? [part(second), first] : [part(first), second];
        if (known.op !== "const") return logic[node.op](known, part(other));
        // Bits that a mask decides are not followed.
        const decisive = node.op === "or";
        return logic.concat(
          runsOf(known.value, width).map((run) =>
            run.isSet === decisive
              ? logic.slice(known, run.offset, run.width)
              : this.link(site, other, offset + run.offset, run.width, phase),
          ),
        );
      }
      case "not":
      case "xor":
        return logic.rebuild(node, part);
      case "const":
      case "frozen":
      case "resetting":
      case "register":
      case "read":
        return logic.slice(node, offset, width);
      default:
        return logic.slice(logic.rebuild(node, whole), offset, width);
    }
  }

  /** A range that needs itself may still be fine bit by bit. */
  private untangle(site: Site, wire: NodeOf<"wire">, offset: number, width: number, phase: Moment): Node {
    const { name, span } = wire.ref;
    if (width === 1)
      return this.unknown(site, wire, offset, 1, { cause: `\`${name}\` depends on itself within a cycle`, span });
    const half = width >> 1;
    return this.logic.concat([
      this.link(site, wire, offset, half, phase),
      this.link(site, wire, offset + half, width - half, phase),
    ]);
  }

  private wire(site: Site, signal: Signal, offset: number, width: number, phase: Moment): Node {
    const [only] = signal.drivers;
    if (signal.drivers.length === 1 && only.value.width === signal.type.width)
      return this.link(site, only.value, offset, width, phase);
    const connected = !only && signal.direction === "input" && site.above?.instance.inputs.get(signal);
    if (connected && site.above) return this.link(site.above.site, connected, offset, width, phase);
    return this.gather(signal, signal.drivers, offset, width, (stretch, at, size) => {
      const [driver, rival] = stretch.drivers;
      if (!driver) return this.undriven(site, signal, stretch, at, size, phase);
      if (!rival || agree(stretch.drivers)) return this.link(site, driver.value, at - driver.offset, size, phase);
      const gap = { cause: `\`${signal.name}\` has several drivers`, span: rival.span };
      return this.logic.slice(
        this.unknown(site, signal.node, stretch.offset, stretch.width, gap),
        at - stretch.offset,
        size,
      );
    });
  }

  private undriven(site: Site, signal: Signal, stretch: Stretch, offset: number, width: number, phase: Moment): Node {
    const mayDriveItself = signal.direction === "inout" && signal.suspect && !site.above;
    const fromOutside = (): Node =>
      this.logic.slice(this.outside(signal, phase === "probe" ? "low" : phase, site, { offset, width }), offset, width);
    if (signal.direction === "output" && isBlackBox(site.module)) return fromOutside();
    if (signal.direction === "input" || (signal.direction === "inout" && !mayDriveItself)) {
      if (!site.above) return fromOutside();
      const connected = site.above.instance.inputs.get(signal);
      if (connected) return this.link(site.above.site, connected, offset, width, phase);
    }
    const initial = signal.suspect ? undefined : this.initial(site, signal, offset, width);
    if (initial) return initial;
    const gap = signal.suspect ?? { cause: `nothing drives \`${signal.name}\``, span: signal.span, steady: true };
    return this.logic.slice(
      this.unknown(site, signal.node, stretch.offset, stretch.width, gap),
      offset - stretch.offset,
      width,
    );
  }

  private initial(site: Site, signal: Signal, offset: number, width: number): Node | undefined {
    if (signal.initial.length === 0) return undefined;
    return this.gather(signal, signal.initial, offset, width, (stretch, at, size) => {
      const last = stretch.drivers.at(-1);
      return last ? this.link(site, last.value, at - last.offset, size) : this.logic.constant(size, 0);
    });
  }

  private gather(
    signal: Signal,
    drivers: Driver[],
    offset: number,
    width: number,
    valueOf: (stretch: Stretch, offset: number, width: number) => Node,
  ): Node {
    let stretches = this.stretches.get(drivers);
    if (!stretches) this.stretches.set(drivers, (stretches = stretchesOf(drivers, signal.type.width)));
    return this.logic.concat(
      overlapping(stretches, offset, width).map((stretch) => {
        const from = Math.max(offset, stretch.offset);
        return valueOf(stretch, from, Math.min(offset + width, stretch.offset + stretch.width) - from);
      }),
    );
  }

  private flop(site: Site, node: NodeOf<"flop">, phase: Moment): Node {
    const { logic } = this;
    const flop = node.ref;
    const unlessReset = (value: () => Node): Node => {
      const resets = flop.resets.map(({ active, value }) => [this.link(site, active), this.link(site, value)]);
      const forced = resets.findIndex(([active]) => isOnes(active));
      const rest = forced < 0 ? value() : resets[forced][1];
      return resets.reduceRight((otherwise, [active, reset]) => logic.mux(active, reset, otherwise), rest);
    };
    const sample = (ticks: Node, when: Phase, old: Node): Node =>
      isZero(ticks) ? old : logic.mux(ticks, this.link(site, flop.next, 0, node.width, when), old);

    const stored = this.state(site, flop, () =>
      register(node.width, this.initial(site, flop.signal, flop.offset, node.width), () =>
        unlessReset(() => sample(this.ticks(site, flop.clock), "low", this.link(site, node))),
      ),
    );
    return unlessReset(() =>
      phase === "high" ? stored : sample(this.ticksMidCycle(site, flop.clock), "high", stored),
    );
  }

  private past(site: Site, node: Node): Node {
    const { logic } = this;
    const [value, enable] = node.args;
    const zero = logic.constant(node.width, 0);
    return register(node.width, zero, (self) => {
      const moves = logic.and(this.tickOf(site, node), this.link(site, enable));
      return logic.mux(RESETTING, zero, logic.mux(moves, this.link(site, value), self));
    });
  }

  private ticksMidCycle(site: Site, clock: Node): Node {
    // The enable of a gated clock may depend on the very flop that asks.
    if (isZero(this.link(site, clock, 0, 1, "probe"))) return LOW;
    const low = this.link(site, clock);
    return isZero(low) ? LOW : this.logic.and(low, this.logic.not(this.link(site, clock, 0, 1, "high")));
  }

  private held(site: Site, signal: Signal, offset: number, width: number, phase: Moment): Node {
    if (phase !== "high") return this.link(site, signal.node, offset, width, phase === "low" ? "high" : "low");
    const size = signal.type.width;
    const stored = this.state(site, signal, () =>
      register(size, this.initial(site, signal, 0, size), () => this.link(site, signal.node)),
    );
    return this.logic.slice(stored, offset, width);
  }

  private memory(site: Site, memory: Memory): (address: Node) => Node {
    const memories = (this.at(site).memories ??= new Map<Memory, (address: Node) => Node>());
    let read = memories.get(memory);
    if (!read) memories.set(memory, (read = this.reader(site, memory)));
    return read;
  }

  private reader(site: Site, memory: Memory): (address: Node) => Node {
    const { logic } = this;
    const { depth, width, initial, suspect } = memory;
    if (suspect) return () => leaf("opaque", width, suspect);
    const ticks = ({ clock, span }: Memory["ports"][number]): Node =>
      isZero(this.ticksMidCycle(site, clock))
        ? this.ticks(site, clock)
        : leaf("opaque", 1, { cause: `\`${memory.name}\` is written on an inverted clock`, span });
    let ports: ReturnType<Ram["ports"]> | undefined;
    const ram: Ram = {
      depth,
      initial,
      ports: () =>
        (ports ??= memory.ports.map((port) => ({
          enable: logic.and(ticks(port), this.link(site, port.enable)),
          address: this.link(site, port.address),
          offset: port.offset,
          data: this.link(site, port.data),
        }))),
    };
    if (depth <= MOST_WORDS_AS_REGISTERS || memory.ports.length === 0) {
      const wordAt = memory.ports.length
        ? wordsOf(logic, ram, width)
        : (at: number): Node => logic.constant(width, initial.get(at) ?? 0n);
      return (address) => logic.choose(address, 0, depth - 1, width, wordAt);
    }
    const reads = new Map<Node, Node>();
    return (address) => {
      if (!reads.has(address)) reads.set(address, leaf("read", width, ram, [address]));
      return reads.get(address) as Node;
    };
  }

  private state(site: Site, owner: Flop | Signal | Node, create: () => Node): Node {
    const state = (this.at(site).state ??= new Map<Flop | Signal | Node, Node>());
    let node = state.get(owner);
    if (!node) state.set(owner, (node = create()));
    return node;
  }

  /** A width of 0 stands for the edges of `node`, as opposed to its value. */
  private unknown(site: Site, node: Node, offset: number, width: number, gap: Gap): Node {
    const { unknown } = this.at(site);
    return unknown.get(node, offset, width) ?? unknown.set(node, offset, width, leaf("opaque", width || 1, gap));
  }

  private at(site: Site): Linked {
    let linked = this.sites.get(site);
    if (!linked) {
      const memo = (): RangeMemo<Node> => new RangeMemo();
      const values = { high: memo(), low: memo(), edge: memo(), probe: memo() };
      this.sites.set(site, (linked = { values, unknown: new RangeMemo() }));
    }
    return linked;
  }
}
