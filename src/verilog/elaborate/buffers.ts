// The vendors' pad and clock buffers, which are wires to the logic. Without them every clock behind one is unknown.
import { BIT } from "../../netlist/data-type.js";
import type * as ast from "../syntax/ast.js";
import type { Context } from "./execution.js";
import { driveFromPort, valueForPort, type Lane } from "./instances.js";
import { logic } from "./operand.js";

/** The input, the output, and any inverted output. `ignored` is the other half of a differential input. */
interface Buffer {
  input: string;
  output: string;
  inverse?: string;
  ignored?: string;
}

const BUFFERS: [RegExp, Buffer][] = [
  [/^(IBUFG?|OBUF|BUF(G|H|IO|MR))$/, { input: "I", output: "O" }],
  [/^IBUFG?DS$/, { input: "I", output: "O", ignored: "IB" }],
  [/^OBUFDS$/, { input: "I", output: "O", inverse: "OB" }],
  [/^SB_GB$/, { input: "USER_SIGNAL_TO_GLOBAL_BUFFER", output: "GLOBAL_BUFFER_OUTPUT" }],
];

/** Set if an instance has the name of a buffer, and names its input and no port that the buffer lacks. */
export function bufferOf({ module, ports, wildcard }: ast.Instance): Buffer | undefined {
  const buffer = BUFFERS.find(([pattern]) => pattern.test(module))?.[1];
  if (!buffer || wildcard || !ports.some(({ name, value }) => name === buffer.input && value)) return undefined;
  return ports.every(({ name }) => Object.values(buffer).includes(name)) ? buffer : undefined;
}

export function connectBuffer(item: ast.Instance, buffer: Buffer, lane: Lane, context: Context): void {
  const at = (port?: string): ast.Expr | undefined => item.ports.find(({ name }) => name === port)?.value;
  const value = valueForPort(at(buffer.input) as ast.Expr, BIT, lane, context);
  const [output, inverse] = [at(buffer.output), at(buffer.inverse)];
  if (output) driveFromPort(value, BIT, output, lane, context);
  if (inverse) driveFromPort(logic.not(value), BIT, inverse, lane, context);
}
