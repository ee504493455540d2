// The rows of a trace that show states by name.
import type { Wave } from "../../rules/rule.js";
import type { Harness } from "../harness/harness.js";
import { combinationalCone, sequentialCone } from "../netlist/cone.js";
import { namesOfStates } from "../netlist/machine.js";
import type { Node } from "../netlist/node.js";

/** The machines that have a say in a fault, the module's own before its children's. */
export function statesBehind({ top, linker }: Harness, fault: Node): Wave[] {
  const cone = sequentialCone([fault]);
  const rows = [...top.site.all()].flatMap((site) =>
    (site.module.machines?.recognised() ?? []).map((machine) => ({
      name: site.qualify(machine.name),
      node: linker.link(site, machine.node),
      labels: namesOfStates(machine),
    })),
  );
  const nearest = ({ node }: Wave): Node | undefined =>
    [...combinationalCone([node])].findLast(({ op }) => op === "register");
  return rows.filter((row) => cone.has(nearest(row) ?? row.node));
}

/** The names of the values of one of the module's own signals, if it is a machine's state or an enum. */
export function labelsOf({ module }: Harness, name: string): Wave["labels"] {
  const machine = module.machines?.recognised().find((each) => each.name === name);
  return machine ? namesOfStates(machine) : module.signals.find((signal) => signal.name === name)?.type.labels;
}
