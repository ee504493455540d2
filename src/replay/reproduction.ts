// All that a user needs to see a finding and to confirm it in a simulator, as plain text.
import type { CompileOrder } from "../verilog/compile-order.js";
import { benchOf } from "./bench.js";
import type { Incident } from "./incident.js";
import { vcdOf } from "./vcd.js";

export interface Reproduction {
  vcd?: string;
  bench?: { text: string; needs: CompileOrder };
  /** Why one of them is missing. */
  remark?: string;
}

export function reproduce(incident: Incident, needs: CompileOrder): Reproduction {
  const reproduction: Reproduction = {};
  try {
    const text = benchOf(incident);
    if (text === undefined) reproduction.remark = "it has no test bench: no signal that a simulator can name shows it";
    else reproduction.bench = { text, needs };
    reproduction.vcd = vcdOf(incident);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    reproduction.remark = "its trace is too deep to write out whole";
  }
  return reproduction;
}
