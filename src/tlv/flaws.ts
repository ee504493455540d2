// What is wrong with TL-Verilog as it is written. The rules give these their words.
import type { Origin } from "./expansion.js";

interface AboutSignal {
  /** With its scope, as in `|cpu/lane$sum`. */
  signal: string;
  /** As in `$sum`. */
  name: string;
}

export type Flaw = { at: Origin } & (
  | { kind: "syntax"; cause: string; remedy: string }
  // `written` is the reference as it stands, and `mended` the same with the least alignment that would do.
  | ({
      kind: "early";
      written: string;
      mended: string;
      alignment: number;
      usedIn: number;
      assignedIn: number;
      assignment: Origin;
      isCondition: boolean;
    } & AboutSignal)
  | ({ kind: "unaligned"; written: string; mended: string; from: string; into: string } & AboutSignal)
  // Under Makerchip's header it is stimulus, and is listed only if `nearest` makes it look misspelt.
  | ({ kind: "unassigned"; scope: string; nearest?: string; isStimulus: boolean } & AboutSignal)
  | ({ kind: "reassigned"; first: Origin } & AboutSignal)
);
