// Ports that are named like a channel's payload, and are not valid in exactly the cycles in which its valid is high.
import { combinationalCone } from "../netlist/cone.js";
import { BIT } from "../netlist/data-type.js";
import { Logic, LOW } from "../netlist/logic.js";
import type { Module } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import { fits, naming } from "./conventions.js";
import type { Channel, Payload, Term } from "./model.js";
import { undirected, wordsOf } from "./port-names.js";
import { Probe } from "./probe.js";

const logic = new Logic(false);

export function exclude(channel: Channel, isExcluded: (port: Payload) => boolean, reason: string): void {
  const ports = channel.data.filter(isExcluded);
  channel.data = channel.data.filter((port) => !ports.includes(port));
  channel.excluded.push(...ports.map((port) => ({ port, reason })));
}

/** As `io_req_bits_kill`, which acts on the work that is under way. */
export function isFlushLike({ name, node }: Term): boolean {
  return node.width === 1 && naming().inactiveWords.includes(undirected(name).at(-1) ?? "");
}

/** As the read pointer of a queue, whose valid tells that it differs from the write pointer. */
export function isPointer(module: Module, { valid, isOutgoing }: Channel, { name, node }: Term): boolean {
  if (!isOutgoing || !naming().pointerWords.includes(undirected(name).at(-1) ?? "")) return false;
  const { linker, top } = new Probe(module);
  const coneOf = (root: Node): Set<Node> => combinationalCone([linker.link(top, root)]);
  const deciding = coneOf(valid.node);
  const parts = [...coneOf(node)];
  return parts.some(({ op }) => op === "register") && parts.every((part) => deciding.has(part));
}

/** On a TileLink channel that stands alone, as `io_d`, opcode and size tell whether a message fills its data. */
export function withOpcodeStrobe(port: Payload, { data }: Channel): Payload {
  if (!fits("tileLinkData", port.name)) return port;
  const prefix = port.name.replace(/data$/, "");
  const letter = wordsOf(prefix).findLast((word) => /^[a-d]$/.test(word));
  const field = (name: string): Payload | undefined => data.find((other) => other.name === prefix + name);
  const opcode = field("source") ? field("opcode") : undefined;
  if (!letter || opcode?.node.width !== 3) return port;
  const hasData = "ab".includes(letter) ? logic.not(logic.bit(opcode.node, 2)) : logic.bit(opcode.node, 0);
  const size = field("size")?.node;
  const fullSize = Math.floor(Math.log2(Math.max(1, port.node.width / 8)));
  const isNarrow = size ? logic.less(logic.resize(size, 32), logic.constant(32, fullSize)) : LOW;
  const node = logic.and(hasData, logic.not(isNarrow));
  return { ...port, strobe: { ...opcode, node, type: BIT } };
}
