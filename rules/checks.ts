// From a rule to its checks, and from a check to the property that is decided.
import type { Property } from "../src/decide/property.js";
import type { Harness, PortScope } from "../src/harness/harness.js";
import type { Node } from "../src/netlist/node.js";
import type { Check, Rule } from "./rule.js";

export function checksOf(rule: Rule, harness: Harness): Check[] {
  return [...(rule.portChecks?.(harness) ?? []), ...(rule.checks?.(harness) ?? [])];
}

/** That none of some faults of a check ever happens. `scope` is the module whose environment is guessed at. */
export function propertyOf(check: Check, scope: PortScope, faults = check.faults): Property {
  const { logic } = scope;
  const hasPossible = faults.some((fault) => fault.possible);
  return {
    ...check,
    bad: faults.length > 0 ? (): Node => logic.any(faults.map((fault) => fault.bad())) : undefined,
    possible: hasPossible ? logic.any(faults.map((fault) => fault.possible ?? fault.bad())) : undefined,
    assumptions: check.assumes?.(scope) ?? [],
  };
}
