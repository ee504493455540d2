// A module with nothing promised to it: apart from clocks and resets, each input and each output of a black box may
// take any value in any cycle, during reset too.
import { isNamedAs } from "../contract/clocking.js";
import type { ContractBook } from "../contract/contract-book.js";
import { naming } from "../contract/conventions.js";
import type { Contract, PortBits, Reset } from "../contract/model.js";
import { undirected } from "../contract/port-names.js";
import { Linker, type Phase } from "../netlist/linker.js";
import { HIGH, isZero, Logic, LOW } from "../netlist/logic.js";
import type { Machine, State } from "../netlist/machine.js";
import type { Module, Signal } from "../netlist/module.js";
import { leaf, RESETTING, type Node } from "../netlist/node.js";
import { Simulation } from "../netlist/simulator.js";
import { Site } from "../netlist/site.js";
import { RESET_CYCLES } from "../assumptions/model.js";
import { clockLevel, freeTicks } from "../environment/clocks.js";
import { Timeline } from "../events/timeline.js";

/** How many values of the inputs are tried in the look at the next-state logic. */
const TRIES = 12;

export class OpenCircuit {
  readonly logic = new Logic(true);
  private readonly steps = new Timeline(this.logic);
  private readonly site: Site;
  private readonly linker: Linker;
  private readonly free = new Map<Site, Map<Signal, Node>>();
  private readonly ticks: Map<PortBits, Node>;
  private readonly writtenReset?: Reset;

  constructor(
    module: Module,
    private readonly contract: Contract,
    book: ContractBook,
  ) {
    const { clocks, resets } = contract;
    this.site = new Site(module);
    this.linker = new Linker(this.logic, (port, phase, site) => this.outside(port, phase, site));
    this.ticks = freeTicks(this.logic, clocks);
    if (book.sidecarOf(module.name)?.entry.reset !== undefined) this.writtenReset = resets.at(0);
  }

  /** The state after reset, with all inputs low. */
  startOf({ node }: Machine): bigint {
    return new Simulation(RESET_CYCLES, () => 0n).value(this.linker.link(this.site, node), 0);
  }

  /** High when the machine has just left a state. Nothing if its next-state logic shows that the inputs can make it. */
  leaves(machine: Machine, { value }: State): Node | undefined {
    const { logic } = this;
    const state = this.linker.link(this.site, machine.node);
    const next = this.nextIn(state, value);
    if (next && this.inputsCanRaise(next)) return undefined;
    if (next && isZero(next)) return LOW;
    const isIn = logic.eq(state, logic.constant(state.width, value));
    return logic.and(this.steps.previous(isIn), logic.not(isIn));
  }

  /** Whether the next state differs, given the present one. Nothing unless the state is plainly a register's bits. */
  private nextIn(state: Node, value: bigint): Node | undefined {
    const { logic } = this;
    const bits = this.mapped(state, (node) => (node === RESETTING ? LOW : node));
    const present = new Map<Node, Node>([[RESETTING, LOW]]);
    const parts: Node[] = [];
    let done = 0;
    for (const part of bits.op === "concat" ? bits.args : [bits]) {
      const stored = part.op === "slice" ? part.args[0] : part;
      if (stored.op !== "register") return undefined;
      present.set(
        stored,
        logic.splice(present.get(stored) ?? stored, part.offset, logic.constant(part.width, value >> BigInt(done))),
      );
      parts.push(logic.slice(stored.ref.next, part.offset, part.width));
      done += part.width;
    }
    const next = this.mapped(logic.concat(parts), (node) => present.get(node) ?? node);
    return logic.differ(next, logic.constant(state.width, value));
  }

  /** Whether some values of the inputs make a condition true, whatever the registers hold. */
  private inputsCanRaise(condition: Node): boolean {
    let seed = 1;
    const random = (): bigint => BigInt((seed = (seed * 48271) % 0x7fffffff) >> 4);
    for (let attempt = 0; attempt < TRIES && !isZero(condition); attempt++) {
      const chosen = (node: Node): Node =>
        node.op === "input" || node.op === "opaque"
          ? this.logic.constant(node.width, attempt < 2 ? -attempt : random())
          : node;
      if (this.mapped(condition, chosen) === HIGH) return true;
    }
    return false;
  }

  private mapped(root: Node, replace: (leaf: Node) => Node): Node {
    const known = new Map<Node, Node>();
    const map = (node: Node): Node => {
      let result = known.get(node);
      if (!result)
        known.set(
          node,
          (result = node.ref !== undefined || node === RESETTING ? replace(node) : this.logic.rebuild(node, map)),
        );
      return result;
    };
    return map(root);
  }

  private outside(port: Signal, phase: Phase, site: Site): Node {
    const { logic } = this;
    const ports = this.free.get(site) ?? new Map<Signal, Node>();
    const { width } = port.type;
    const free =
      ports.get(port) ?? logic.mux(RESETTING, leaf("frozen", width, port.name), leaf("input", width, port.name));
    this.free.set(site, ports.set(port, free));
    let value = free;
    for (const reset of this.contract.resets.filter((each) => each.port === port && !site.above)) {
      const isActive = logic.or(RESETTING, this.isHard(reset) ? LOW : logic.bit(free, reset.offset));
      value = logic.splice(value, reset.offset, reset.activeLow ? logic.not(isActive) : isActive);
    }
    for (const [clock, tick] of site.above ? [] : this.ticks)
      if (clock.port === port) value = logic.splice(value, clock.offset, clockLevel(this.steps, tick, phase));
    return value;
  }

  /** A clear or a soft reset is a way out like any other. */
  private isHard(reset: Reset): boolean {
    const isSoft = new RegExp(naming().softReset, "i").test(undirected(reset.port.name).join("_"));
    return reset === this.writtenReset || (isNamedAs("reset", reset.port) && !isSoft);
  }
}
