import type { Module } from "../../src/netlist/module.js";
import { fieldsOf, joined } from "../../src/netlist/wiring/bit-names.js";
import { holesIn, type Hole } from "../../src/netlist/wiring/holes.js";
import type { Span } from "../../src/source/source-file.js";
import type { Diagnosis, Rule } from "../rule.js";
import { callsOf } from "../tlv-wording.js";
import { listOfNames, nameOfBits } from "../wire-names.js";

/** A wire that is used is set (Spade's linear types; TL-X's single assignment). */
export const undriven: Rule = {
  id: "undriven",
  summary: "A wire is used, and nothing drives it.",
  level: "error",

  *structure({ module, hasUser }) {
    const { used, handedOn } = holesIn(module);
    for (const hole of used) yield describe(hole, module);
    // The outputs of a module that has users are judged there, by what those read.
    if (hasUser) return;
    // An output that other parameters drive belongs to a feature that is off.
    const forgotten = handedOn.filter(({ site, signal }) => !site.module.otherDriverOf(signal));
    for (const hole of forgotten) if (!hole.signal.direction) yield describe(hole, module);
    const outputs = forgotten.filter(({ signal }) => signal.direction);
    for (const owner of new Set(outputs.map(({ site }) => site.module)))
      yield describeOutputs(outputs.filter(({ site }) => site.module === owner));
  },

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

function describe(hole: Hole, module: Module): Diagnosis {
  const { site, signal, use, sink } = hole;
  const names = namesOf(hole);
  const what = listOfNames(names) + (site.above ? ` of \`${site.module.name}\`` : "");
  const instances = instancesAbove(hole);
  // The member of an interface is declared once for all its instances, so that is no place to mend one.
  const at = signal.isMember ? (use ?? site.module.span) : signal.span;
  return {
    level: "error",
    subject: names.length === 1 ? names[0] : nameOfBits(signal),
    at,
    label: signal.isImplicit ? "never declared, so this makes a new wire" : "never driven",
    message: `Nothing drives ${what}, on which \`${nameOfBits(sink)}\`${site.above ? ` of \`${module.name}\`` : ""} depends.`,
    help: signal.isImplicit
      ? "correct the name, or declare and drive it."
      : site.module.otherDriverOf(signal)
        ? "these parameters leave its driver out: drive it in this case too."
        : "drive it, or tie it to a constant.",
    related: [
      ...(use && use !== at ? [{ span: use, message: "it is used here" }] : []),
      ...instances.map((span) => ({ span, message: "it comes out of this instance" })),
    ],
    defect: signal.span,
    instances,
  };
}

/** Only a warning, and one for all: they leave the design, and nothing tells whether they are read out there. */
function describeOutputs(holes: readonly Hole[]): Diagnosis {
  const [first, ...others] = holes.toSorted((a, b) => a.signal.span.start - b.signal.span.start);
  const names = [first, ...others].flatMap(namesOf);
  return {
    level: "warning",
    subject: names[0],
    at: first.signal.span,
    label: "never driven",
    message: `Nothing drives the output${names.length > 1 ? "s" : ""} ${listOfNames(names)} of \`${first.site.module.name}\`.`,
    help: "drive each output, or tie it to a constant.",
    related: others.map(({ signal }) => ({
      span: signal.span,
      message: `nothing drives \`${nameOfBits(signal)}\` either`,
    })),
    defect: first.signal.span,
    instances: instancesAbove(first),
  };
}

function namesOf({ signal, ranges }: Hole): string[] {
  return joined(ranges)
    .flatMap((range) => fieldsOf(signal.type, range))
    .map((range) => nameOfBits(signal, range));
}

function instancesAbove({ site }: Hole): Span[] {
  const instances: Span[] = [];
  for (let { above } = site; above; above = above.site.above) instances.unshift(above.instance.span);
  return instances;
}
