// A glob under `ports` is meant for the ports that have no other role, however many it matches.
import type { PortBits, Timing } from "./model.js";
import { portBitsOf, touches } from "./port-bits.js";
import { pinsOf, type Pin } from "./port-names.js";

/** A timing without what globs call `free` or `stable`. */
export function withoutBlankets(timing: Timing): Timing {
  return {
    ...timing,
    free: timing.free.filter(({ isGlobbed }) => !isGlobbed),
    windows: timing.windows.filter(({ isGlobbed, from }) => !isGlobbed || from),
  };
}

/** Takes bits out of the reach of globs: of all, or only of those that say `free` or `stable`. */
export function spareFromGlobs(timing: Timing, spared: readonly PortBits[], which: "all" | "blankets"): void {
  // A struct may hold a channel beside other fields.
  const restOf = (bits: PortBits): Pin[] =>
    pinsOf([bits.port]).filter((pin) => touches(pin, [bits]) && !touches(pin, spared));
  timing.free = timing.free.flatMap((bits) =>
    bits.isGlobbed && touches(bits, spared)
      ? restOf(bits).map(({ offset, width }) => ({ ...bits, offset, width }))
      : bits,
  );
  timing.windows = timing.windows.flatMap((window) => {
    const bits = window.isGlobbed && (which === "all" || !window.from) && portBitsOf(window.port.node);
    if (!bits || !touches(bits, spared)) return window;
    return restOf(bits).map(({ name, node, type }) => ({ ...window, port: { ...window.port, name, node, type } }));
  });
}
