// A child that is being reset expects nothing and owes nothing. Only its name says the same of a flush.
import type { Contract, Reset } from "../contract/model.js";
import type { Boundary } from "../events/boundary.js";
import { LOW } from "../netlist/logic.js";
import type { Node } from "../netlist/node.js";
import { guess, type Assumption } from "./assumption.js";
import type { Ledger } from "./ledger.js";
import { nameOfPortBits } from "./subjects.js";

export function isInReset(boundary: Boundary): Node {
  const { logic, site, contract } = boundary;
  return site.above ? logic.any(contract.resets.map((reset) => isAsserted(boundary, reset))) : LOW;
}

export function isResetOrFlushed(boundary: Boundary, ledger: Ledger): Node {
  const { logic, site, contract } = boundary;
  const flushes = (site.above ? contract.inactive : []).map((bits) => {
    const text = `\`${site.qualify(nameOfPortBits(bits))}\` is a flush, which may end any transfer of that instance`;
    const span = site.above?.instance.span ?? bits.port.span;
    return ledger.under(guess("flush", bits.port.name, text, span), isAsserted(boundary, bits));
  });
  return logic.any([isInReset(boundary), ...flushes]);
}

/** A latency that is counted on a module's paths is that of its plain use. */
export function flushesStayOff({ inactive }: Contract): Assumption[] {
  return inactive.map((bits) => guess("idle", bits.port.name, `\`${nameOfPortBits(bits)}\` stays off`, bits.port.span));
}

function isAsserted({ logic, linker, site }: Boundary, { port, offset, width, activeLow }: Reset): Node {
  const level = linker.link(site, port.node, offset, width);
  return logic.nonZero(activeLow ? logic.not(level) : level);
}
