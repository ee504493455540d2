// Follows one differing bit of a replayed run back through the source's own statements.
import type { Linker } from "../netlist/linker.js";
import type { Flop, Memory, Signal } from "../netlist/module.js";
import type { Node, NodeOf } from "../netlist/node.js";
import type { Simulation } from "../netlist/simulator.js";
import type { Site } from "../netlist/site.js";
import { activeWrite, below, isCopy, isResetTest, type Cursor, type Step } from "./statements-at-work.js";

export type { Step };

/** Why a value differs. */
export interface Cause {
  /** The signal at which the search began. */
  start?: Signal;
  /** From the output back. */
  steps: Step[];
  /** The outputs of children that it passed through. */
  through: { site: Site; port: Signal }[];
  /** Where it ends: at an input of the top module, or at a register whose value at power-up differs. */
  end?: { site: Site; signal: Signal; cycle: number; flop?: Flop };
  /** Or it ends at a reference to a pipesignal whose when condition is false. */
  invalid?: { site: Site; reference: NodeOf<"when">; cycle: number };
}

export class Blame {
  constructor(
    private readonly linker: Linker,
    private readonly run: Simulation,
  ) {}

  /** Why a node is not what it was a cycle before. It ends at the write of a register, or at an input. */
  change(site: Site, node: Node, cycle: number): Cause {
    return this.follow(site, node, cycle, (linked, at) => this.run.value(linked, at - 1), false);
  }

  /** Why a node differs from its counterpart in a second run, back to where the runs first differ. */
  divergence(site: Site, node: Node, cycle: number, counterpart: (linked: Node) => Node): Cause {
    return this.follow(site, node, cycle, (linked, at) => this.run.value(counterpart(linked), at), true);
  }

  /** Why a condition is what it is: the cause of its latest change, or else the statement that keeps it so. */
  level(site: Site, node: Node, cycle: number): Cause {
    let since = cycle;
    while (since > 0 && this.valueOf(site, node, since - 1) === this.valueOf(site, node, cycle)) since--;
    const changed = since > 0 ? this.change(site, node, since) : undefined;
    if (changed?.steps.length) return changed;
    const cause = { ...changed, ...this.wiring({ site, node, bit: 0, cycle }) };
    if (cause.steps.some((step) => !step.isCopy) && cause.through.length > 0) return cause;
    const steps = [this.writer(site, node, cycle), this.keeper({ site, node, bit: 0, cycle })];
    return { ...cause, steps: steps.filter((step) => step !== undefined) };
  }

  /** The statements and ports that only pass a bit on, down to the one that computes it. */
  private wiring(start: Cursor): Cause {
    const cause: Cause = { steps: [], through: [] };
    for (
      let cursor: Cursor | undefined = start, moves = 0;
      cursor && moves < MOST_MOVES;
      cursor = below(cursor), moves++
    ) {
      const { site, node, cycle } = cursor;
      if (node.op === "wire") cause.start ??= node.ref;
      if (node.op === "inner") cause.through.push({ site: site.child(node.ref.instance), port: node.ref.signal });
      if (node.op === "write") cause.steps.push(computing(site, node, cycle));
    }
    return cause;
  }

  /** For a register that never changes: the write that is at work, or else one that is passed over. */
  private keeper(start: Cursor): Step | undefined {
    let cursor: Cursor | undefined = start;
    for (let moves = 0; cursor && cursor.node.op !== "flop" && moves < MOST_MOVES; moves++)
      cursor = cursor.node.op === "not" ? { ...cursor, node: cursor.node.args[0] } : below(cursor);
    if (cursor?.node.op !== "flop") return undefined;
    const flop = cursor.node.ref;
    const before = { ...cursor, node: flop.next, cycle: Math.max(0, cursor.cycle - 1) };
    const isWritten = (site: Site, select: Node, cycle: number): boolean =>
      !isResetTest(select) || this.holds(site, select, cycle);
    const write = activeWrite(before, this.holds, flop) ?? activeWrite(before, isWritten, flop);
    return write && { ...write, isStored: true };
  }

  /** The statement that gives one bit its value in a cycle. */
  writer(site: Site, node: Node, cycle: number): Step | undefined {
    return activeWrite({ site, node, bit: 0, cycle }, this.holds);
  }

  private readonly holds = (site: Site, node: Node, cycle: number): boolean => this.valueOf(site, node, cycle) !== 0n;

  private valueOf(site: Site, node: Node, cycle: number): bigint {
    return this.run.value(this.linker.link(site, node), cycle);
  }

  private follow(
    top: Site,
    start: Node,
    last: number,
    other: (linked: Node, cycle: number) => bigint,
    isAcrossTime: boolean,
  ): Cause {
    const cause: Cause = { steps: [], through: [] };
    const differing = (site: Site, node: Node, cycle: number, bit?: number): Cursor | undefined => {
      const linked = this.linker.link(site, node, bit ?? 0, bit === undefined ? node.width : 1);
      const difference = this.run.value(linked, cycle) ^ other(linked, cycle);
      return difference
        ? { site, node, cycle, bit: bit ?? (difference & -difference).toString(2).length - 1 }
        : undefined;
    };
    const firstDiffering = (site: Site, nodes: readonly Node[], cycle: number, bit?: number): Cursor | undefined => {
      for (const node of nodes) {
        const found = differing(site, node, cycle, bit);
        if (found) return found;
      }
      return undefined;
    };
    const note = (step: Step | undefined): void => {
      if (step) cause.steps.push(step);
    };

    const next = (cursor: Cursor): Cursor | undefined => {
      const { site, node, bit, cycle } = cursor;
      switch (node.op) {
        case "write":
          note(computing(site, node, cycle));
          return below(cursor);
        case "inner": {
          const [child, port] = [site.child(node.ref.instance), node.ref.signal];
          cause.through.push({ site: child, port });
          // The difference may be only that the parent uses the value outside its window.
          const inside = differing(child, port.node, cycle, bit);
          if (!inside) cause.end = { site: child, signal: port, cycle };
          return inside;
        }
        case "when": {
          const inside = differing(site, node.args[0], cycle, bit);
          if (!inside) cause.invalid = { site, reference: node, cycle };
          return inside;
        }
        case "wire": {
          cause.start ??= node.ref;
          const driver = below(cursor);
          if (!driver) cause.end = { site, signal: node.ref, cycle };
          else if (site.above && driver.site === site.above.site && !isCopy(driver.node)) {
            const { name, span } = site.above.instance;
            const step = { site: driver.site, span, name: `${name}.${node.ref.name}`, value: driver.node, cycle };
            note({ ...step, isStored: false, isCopy: false });
          }
          return driver;
        }
        case "mux": {
          const arm = { ...cursor, node: node.args[this.holds(site, node.args[0], cycle) ? 1 : 2] };
          const select = differing(site, node.args[0], cycle);
          if (select) note(this.choiceOf(cursor, arm));
          return select ?? arm;
        }
        case "flop": {
          const { signal, resets } = node.ref;
          const reset = firstDiffering(
            site,
            resets.map(({ active }) => active),
            cycle,
          );
          if (reset) return reset;
          if (cycle <= -this.run.resetCycles) return void (cause.end = { site, signal, cycle, flop: node.ref });
          const before = { site, node: node.ref.next, bit, cycle: cycle - 1 };
          const write = activeWrite(before, this.holds, node.ref);
          note(write && { ...write, isStored: true });
          if (!isAcrossTime) return undefined;
          return differing(site, before.node, before.cycle, bit) ?? differing(site, node, before.cycle, bit);
        }
        case "held":
          return isAcrossTime && cycle > -this.run.resetCycles
            ? { site, node: node.ref.node, bit, cycle: cycle - 1 }
            : undefined;
        case "word": {
          const address = differing(site, node.args[0], cycle);
          const write = address
            ? undefined
            : this.lastWrite(site, node.ref, this.valueOf(site, node.args[0], cycle), bit, cycle);
          if (!write) return address;
          const { port, cycle: at } = write;
          note({
            site,
            span: port.span,
            name: node.ref.name,
            value: port.data,
            cycle: at,
            isStored: true,
            isCopy: false,
          });
          return isAcrossTime ? firstDiffering(site, [port.enable, port.address, port.data], at) : undefined;
        }
        case "not":
        case "and":
        case "or":
        case "xor":
          return firstDiffering(site, node.args, cycle, bit);
        default:
          return below(cursor) ?? firstDiffering(site, node.args, cycle);
      }
    };
    // A latch or a loop could lead in a circle.
    let cursor = differing(top, start, last);
    for (let moves = 0; cursor && moves < MOST_MOVES; moves++) cursor = next(cursor);
    return cause;
  }

  /** Where a condition picks between statements: the one that it picks, or else the one that it passes over. */
  private choiceOf(mux: Cursor, arm: Cursor): Step | undefined {
    const passedOver = { ...mux, node: mux.node.args[arm.node === mux.node.args[1] ? 2 : 1] };
    const own = (cursor: Cursor): Step | undefined =>
      ["write", "mux", "slice"].includes(cursor.node.op) ? activeWrite(cursor, this.holds) : undefined;
    const step = own(arm) ?? own(passedOver);
    return step && { ...step, isCopy: false };
  }

  private lastWrite(
    site: Site,
    memory: Memory,
    address: bigint,
    bit: number,
    before: number,
  ): { port: Memory["ports"][number]; cycle: number } | undefined {
    for (let cycle = before - 1; cycle >= 0; cycle--) {
      const port = memory.ports.findLast(
        ({ enable, address: at, offset, data }) =>
          bit >= offset &&
          bit < offset + data.width &&
          this.holds(site, enable, cycle) &&
          this.valueOf(site, at, cycle) === address,
      );
      if (port) return { port, cycle };
    }
    return undefined;
  }
}

const MOST_MOVES = 100_000;

function computing(site: Site, { ref, args: [value] }: NodeOf<"write">, cycle: number): Step {
  return { site, span: ref.span, name: ref.signal.name, value, cycle, isStored: false, isCopy: isCopy(value) };
}
