import type { Module } from "../../src/netlist/module.js";
import { fieldsOf, joined } from "../../src/netlist/wiring/bit-names.js";
import { holesIn, type Hole } from "../../src/netlist/wiring/holes.js";
import type { Diagnosis, Rule } from "../rule.js";
import { callsOf, listOfNames, nameOfBits } from "../wire-names.js";

/** A wire that is used is set (Spade's linear types; TL-X's single assignment). */
export const undriven: Rule = {
  id: "undriven",
  summary: "A wire is used, and nothing drives it.",
  level: "error",

  // The outputs of a module that has users are judged there, by what those read.
  structure: ({ module, hasUser }) =>
    holesIn(module)
      .filter(({ isHandedOn }) => !isHandedOn || !hasUser)
      .map((hole) => describe(hole, module)),

  *review({ flaws = [] }) {
    for (const flaw of flaws) {
      if (flaw.kind !== "unassigned") continue;
      const { name, scope, nearest, isStimulus } = flaw;
      const where = scope ? ` in \`${scope}\`` : "";
      yield {
        level: isStimulus ? "warning" : "error",
        subject: name,
        at: flaw.at.span,
        label: "used here",
        message: `\`${name}\` is used${where} and never assigned${isStimulus ? ", so it takes random values" : ""}.`,
        help: nearest ? `did you mean \`${nearest}\`?` : "assign it, or give the path of the scope that does.",
        related: callsOf(flaw.at),
      };
    }
  },
};

function describe({ site, signal, ranges, use, sink, isHandedOn }: Hole, module: Module): Diagnosis {
  const names = joined(ranges)
    .flatMap((range) => fieldsOf(signal.type, range))
    .map((range) => nameOfBits(signal, range));
  const what = listOfNames(names) + (site.above ? ` in \`${site.module.name}\`` : "");
  const effect =
    sink === signal && isHandedOn
      ? `Nothing drives the output ${what}.`
      : `Nothing drives ${what}, on which \`${nameOfBits(sink)}\`${site.above ? ` in \`${module.name}\`` : ""} depends.`;
  const instances = [];
  for (let { above } = site; above; above = above.site.above) instances.unshift(above.instance.span);
  // The member of an interface is declared once for all its instances, so that is no place to mend one.
  const at = signal.isMember ? (use ?? site.module.span) : signal.span;
  return {
    level: "error",
    subject: names.length === 1 ? names[0] : nameOfBits(signal),
    at,
    label: signal.isImplicit ? "never declared, so this makes a new wire" : "never driven",
    message: effect,
    help: signal.isImplicit ? "correct the name, or declare and drive it." : "drive it, or tie it to a constant.",
    related: [
      ...(use && use !== at ? [{ span: use, message: "it is used here" }] : []),
      ...instances.map((span) => ({ span, message: "it comes out of this instance" })),
    ],
    defect: signal.span,
    instances,
  };
}
