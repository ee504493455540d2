// A module that is cleared in every cycle is held in reset. A name only makes an input a suspect: it counts as a clear
// if it puts most of the state behind one of the module's valids back to its reset value.
import type { Reset } from "../contract/model.js";
import type { Boundary } from "../events/boundary.js";
import type { ChannelEvents } from "../events/channel-events.js";
import { bitsOf } from "../netlist/arithmetic.js";
import { combinationalCone } from "../netlist/cone.js";
import { Influence } from "../netlist/influence.js";
import { partsIn } from "../netlist/logic.js";
import { isFree, RESETTING, type Node, type NodeOf } from "../netlist/node.js";
import { Simulation } from "../netlist/simulator.js";
import { guess, type Assumption } from "./assumption.js";
import { RESET_CYCLES } from "./model.js";
import { choosing, nameOfPortBits } from "./subjects.js";

/** A wider register holds data, such as the address that a clear loads. */
const MOST_CONTROL_BITS = 16;

/** The module sends on `sent`, and `ticks` are its clocks. */
export function clearsStayOff(top: Boundary, sent: readonly ChannelEvents[], ticks: readonly Node[]): Assumption[] {
  const { logic, linker, site, contract } = top;
  const levelOf = ({ port, offset, width }: Reset): Node => linker.link(site, port.node, offset, width);
  if (contract.inactive.length === 0) return [];
  const inputs = site.module.ports.filter(({ direction }) => direction === "input");
  const ofEnvironment = combinationalCone(inputs.map(({ node }) => linker.link(site, node)));
  const states = sent.map(({ isValid }) =>
    [...combinationalCone([isValid])]
      .filter((node) => node.op === "register")
      .filter((node) => !ofEnvironment.has(node)),
  );
  const ofPayloads = combinationalCone(
    sent.flatMap(({ channel, boundary }) => (boundary.isTop ? channel.data.map(top.linked) : [])),
  );
  const ownChoices = combinationalCone([...contract.inactive.map(levelOf), ...ticks]);
  const ofOthers = new Influence((node) => isFree(node) && !ownChoices.has(node));
  return contract.inactive.flatMap((bits) => {
    const level = levelOf(bits);
    const clear = new Clear(level, bits.activeLow ? 0n : 1n, ofOthers);
    // An input that picks a payload or raises a valid is a mode.
    if (ofPayloads.has(level) || sent.some(({ isValid }) => clear.raises(isValid))) return [];
    if (bits.width !== 1 || !states.some((state) => clear.resets(state))) return [];
    const text = `\`${nameOfPortBits(bits)}\`, which clears the module, stays ${bits.activeLow ? "high" : "low"}`;
    return {
      ...guess("clear", bits.port.name, text, bits.port.span),
      holds: bits.activeLow ? level : logic.not(level),
      bearsOn: choosing(level),
    };
  });
}

class Clear {
  private readonly ofInput: Influence;
  private readonly afterReset = new Simulation(RESET_CYCLES, () => 0n);
  private readonly known = new Map<string, boolean>();

  constructor(
    private readonly level: Node,
    private readonly active: bigint,
    /** What any input reaches that is no suspect. */
    private readonly ofOthers: Influence,
  ) {
    this.ofInput = new Influence((node) => node === level);
  }

  /** Whether it resets most bits of those registers that it acts on directly. The rest may note a restart. */
  resets(state: readonly NodeOf<"register">[]): boolean {
    const actsOn = ({ ref }: NodeOf<"register">): boolean =>
      [...combinationalCone([ref.next])].some((node) => node === this.level || this.isSequencer(node));
    const cleared = state.filter(
      (register) => register.width <= MOST_CONTROL_BITS && !this.isSequencer(register) && actsOn(register),
    );
    const bits = cleared.flatMap((register) =>
      Array.from({ length: register.width }, (_, at) =>
        this.forces(register.ref.next, at, 1, bitsOf(this.afterReset.value(register, 0), at, 1)),
      ),
    );
    return bits.filter(Boolean).length > bits.length / 2;
  }

  raises(bit: Node): boolean {
    return combinationalCone([bit]).has(this.level) && this.forces(bit, 0, 1, 1n);
  }

  /** Logic that only delays, stretches or synchronises the clear. */
  private isSequencer(node: Node): boolean {
    return this.ofInput.reaches(node) && !this.ofOthers.reaches(node);
  }

  /** Whether the clear can give some bits a value, whatever the other inputs and the state are. */
  private forces(node: Node, offset: number, width: number, value: bigint): boolean {
    const key = `${node.id} ${offset} ${width} ${value}`;
    if (!this.known.has(key)) this.known.set(key, this.decide(node, offset, width, value));
    return this.known.get(key) as boolean;
  }

  private decide(node: Node, offset: number, width: number, value: bigint): boolean {
    if (node === this.level) return value === this.active;
    if (node === RESETTING) return value === 0n;
    const [first, second, third] = node.args;
    const ones = (1n << BigInt(width)) - 1n;
    const same = (arg: Node): boolean => this.forces(arg, offset, width, value);
    switch (node.op) {
      case "const":
        return bitsOf(node.value, offset, width) === value;
      case "not":
        return this.forces(first, offset, width, value ^ ones);
      case "and":
      case "or":
        return value === (node.op === "and" ? 0n : ones) ? node.args.some(same) : node.args.every(same);
      case "mux":
        return (
          (this.forces(first, 0, 1, 1n) && same(second)) ||
          (this.forces(first, 0, 1, 0n) && same(third)) ||
          (same(second) && same(third))
        );
      case "slice":
        return this.forces(first, node.offset + offset, width, value);
      case "lend":
        return same(first);
      case "repeat":
        return (value === 0n || value === ones) && this.forces(first, 0, 1, value & 1n);
      case "concat": {
        let done = 0;
        const parts = partsIn(node.args, offset, width, (arg, at, size) =>
          this.forces(arg, at, size, bitsOf(value, (done += size) - size, size)),
        );
        return parts.every(Boolean);
      }
      default:
        // A clock that may pause ticks in the end, and a sequencer is taken to come to the step that clears.
        return (
          width === 1 && (node.op === "input" ? !this.ofOthers.reaches(node) && value === 0n : this.isSequencer(node))
        );
    }
  }
}
