// A wrapper with no contract cannot keep a child's contract where that hangs on inputs of which nothing is known.
import type { Boundary } from "../events/boundary.js";
import { termsOf } from "../events/window-events.js";
import { sequentialCone } from "../netlist/cone.js";
import type { Signal } from "../netlist/module.js";
import type { Node } from "../netlist/node.js";
import { guess } from "./assumption.js";
import type { Exemptions } from "./ledger.js";

const RULES_OF_A_CONTRACT = ["initiation-interval", "outside-lifetime", "value-unstable", "valid-dropped"];

/** The wrapper's users are held to it instead. */
export function isLeftToUser(exemptions: Exemptions, child: Boundary, undescribed: ReadonlyMap<Node, Signal>): boolean {
  const { site, contract, linked } = child;
  const controls = [...contract.events, ...contract.channels].flatMap(termsOf).filter((term) => term !== undefined);
  const input = [...sequentialCone(controls.map(linked))].map((node) => undescribed.get(node)).find(Boolean);
  if (!input || !site.above) return false;
  const { name, span } = site.above.instance;
  const text = `\`${input.name}\` controls \`${site.above.site.qualify(name)}\`, whose contract is checked in this module's users`;
  return exemptions.grant(guess("left-to-user", input.name, text, span), ...RULES_OF_A_CONTRACT);
}
