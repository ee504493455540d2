// The reads and writes that one run makes of arrays that are modelled as memories.
import { mask } from "../../netlist/arithmetic.js";
import { lengthOf, offsetOf, type ArrayType } from "../../netlist/data-type.js";
import { isZero } from "../../netlist/logic.js";
import type { Memory } from "../../netlist/module.js";
import { leaf, type Node, type WritePort } from "../../netlist/node.js";
import type { Span } from "../../source/source-file.js";
import type { Execution } from "./execution.js";
import { limit } from "./limits.js";
import { logic } from "./operand.js";
import { Unmodelled } from "./unmodelled.js";
import type { View } from "./view.js";

type MemoryWrite = WritePort & { memory: Memory; span: Span };

export class MemoryAccess {
  readonly writes: MemoryWrite[] = [];
  /** Those that later reads of this run see. */
  private readonly blockingWrites: MemoryWrite[] = [];

  constructor(private readonly run: Execution) {}

  viewOf(memory: Memory, type: ArrayType, span: Span): View {
    const needsVector = (): never => {
      this.run.owner?.flatten(memory);
      throw new Unmodelled(`this use of the memory \`${memory.name}\` is not modelled`, span);
    };
    const preset = (address: Node, offset: number, value: Node): void => {
      if (address.op !== "const" || value.op !== "const" || this.run.path.op !== "const") needsVector();
      const at = Number(address.value);
      if (at >= memory.depth) return;
      const rest = (memory.initial.get(at) ?? 0n) & ~(mask(value.width) << BigInt(offset));
      const word = rest | (value.value << BigInt(offset));
      if (word) memory.initial.set(at, word);
      else memory.initial.delete(at);
    };
    const exists = (address: Node): Node => {
      const width = Math.max(address.width, 32);
      return logic.less(logic.resize(address, width), logic.constant(width, memory.depth));
    };
    return {
      kind: "view",
      type,
      read: needsVector,
      write: (offset, value): void => {
        if (this.run.mode !== "initial" || offset !== 0 || value.width !== type.width) needsVector();
        if (isZero(value)) return memory.initial.clear();
        for (let at = 0; at < lengthOf(type); at++)
          preset(
            logic.constant(32, at),
            0,
            logic.slice(value, offsetOf(type, Math.min(type.left, type.right) + at), memory.width),
          );
      },
      word: (addressOf) => ({
        kind: "view",
        type: type.element,
        read: (offset, width) => logic.slice(this.readWord(memory, addressOf()), offset, width),
        write: (offset, data, { guard, blocking, span: at }): void => {
          const address = addressOf();
          this.run.lastingWrites++;
          if (this.run.mode === "initial") return guard.op === "const" ? preset(address, offset, data) : needsVector();
          if (this.run.mode !== "clocked") needsVector();
          const enable = logic.all(this.run.path, guard, exists(address));
          if (isZero(enable)) return;
          const write = { memory, enable, address, offset, data, span: at };
          limit("writes to memories in one process", this.writes.push(write), at);
          if (blocking) this.blockingWrites.push(write);
        },
      }),
    };
  }

  private readWord(memory: Memory, address: Node): Node {
    if (this.run.mode === "initial" && address.op === "const")
      return logic.constant(memory.width, memory.initial.get(Number(address.value)) ?? 0n);
    let word: Node = leaf("word", memory.width, memory, [address]);
    for (const write of this.blockingWrites) {
      if (write.memory !== memory) continue;
      const width = Math.max(address.width, write.address.width);
      const hit = logic.and(write.enable, logic.eq(logic.resize(address, width), logic.resize(write.address, width)));
      word = logic.mux(hit, logic.splice(word, write.offset, write.data), word);
    }
    return word;
  }
}
