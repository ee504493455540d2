import { isSimulationModel } from "../../src/assumptions/unfinished-modules.js";
import { isPipesignal } from "../../src/netlist/module.js";
import { conflictsIn, type Conflict } from "../../src/netlist/wiring/conflicts.js";
import type { Diagnosis, Rule } from "../rule.js";
import { callsOf } from "../tlv-wording.js";
import { nameOfBits } from "../wire-names.js";

const ONE_ASSIGNMENT = "a pipesignal has one assignment: rename one of them, or choose between the values with `? :`.";

/** A wire is set once (Spade's linear types; TL-X's single assignment). */
export const multipleDrivers: Rule = {
  id: "multiple-drivers",
  summary: "A wire is driven more than once.",
  level: "error",

  structure({ module, exemptions }) {
    return conflictsIn(module)
      .filter(
        ({ drivers }) => !drivers.every(({ isProcedural }) => isProcedural) || !isSimulationModel(exemptions, module),
      )
      .map(describe);
  },

  *review({ flaws = [] }) {
    for (const flaw of flaws)
      if (flaw.kind === "reassigned")
        yield {
          level: "error",
          subject: flaw.name,
          at: flaw.at.span,
          label: "assigned again here",
          message: `\`${flaw.signal}\` is assigned more than once.`,
          help: ONE_ASSIGNMENT,
          related: [
            { span: flaw.first.span, message: "it is first assigned here" },
            ...callsOf(flaw.first),
            ...callsOf(flaw.at),
          ],
        };
  },
};

function describe(conflict: Conflict): Diagnosis {
  const { signal, drivers } = conflict;
  const subject = nameOfBits(signal, conflict);
  // Beside a clocked block, the other driver is the slip.
  const blamed = drivers.findLast(({ isClocked }) => !isClocked) ?? drivers[drivers.length - 1];
  const others = [...new Set(drivers.map(({ span }) => span))].filter((span) => span !== blamed.span);
  const common = { level: "error", subject, at: blamed.span, label: "driven here", defect: signal.span } as const;
  const related = others.map((span) => ({ span, message: "it is also driven here" }));
  if (signal.direction === "input")
    return {
      ...common,
      message: `\`${subject}\` is an input, and is driven inside the module too.`,
      help: "reverse the assignment, or make the port an output.",
      related: [{ span: signal.span, message: "it is declared as an input here" }, ...related],
    };
  const isMixed = !blamed.isClocked && drivers.some(({ isClocked }) => isClocked);
  const how = isMixed
    ? "is driven both by a clocked block and by combinational logic"
    : `has ${drivers.length} drivers${others.length === 0 ? ", all copies of one statement" : ""}`;
  const help = isMixed
    ? "assign the register only in its clocked block, and give its next value a name of its own."
    : others.length === 0
      ? "give each copy its own bits, or move the statement out of the loop."
      : "keep one driver, and choose between the values there.";
  return { ...common, message: `\`${subject}\` ${how}.`, help: isPipesignal(signal) ? ONE_ASSIGNMENT : help, related };
}
