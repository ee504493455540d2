import { isPipesignal } from "../../src/netlist/module.js";
import { loopsIn, type Hop, type Loop } from "../../src/netlist/wiring/loops.js";
import type { Diagnosis, Rule } from "../rule.js";
import { listOfNames, nameOfBits } from "../wire-names.js";

/** Every path from a bit back to itself passes a register (Spade). */
export const combLoop: Rule = {
  id: "comb-loop",
  summary: "A bit depends on itself within a cycle.",
  level: "error",

  structure: ({ module }) => loopsIn(module).map(describe),
};

function describe(loop: Loop): Diagnosis {
  // The module's own logic is the likeliest place for the fix, and failing that its connections.
  const own = loop.filter(({ site }) => !site.above).sort((a, b) => a.span.start - b.span.start);
  const blamed = own.find(({ isCopy }) => !isCopy) ?? own[0];
  const start = loop.indexOf(blamed);
  const path = [...loop.slice(start + 1), ...loop.slice(0, start + 1)];
  const subject = nameOf(blamed);
  const others = path.map(nameOf).filter((name) => name !== subject);
  const pipesignal = [path.at(-2), ...path].find((hop) => hop && isPipesignal(hop.signal));
  const piped = pipesignal && nameOfBits(pipesignal.signal);
  return {
    level: "error",
    subject,
    at: blamed.span,
    label: "the loop closes here",
    message: `\`${subject}\` depends on itself within a cycle${others.length > 0 ? `, through ${listOfNames(others)}` : ""}.`,
    help: piped
      ? `read an earlier transaction's value somewhere on the loop, as in \`>>1${piped}\`.`
      : "put a register on the path, or compute one of these signals from a registered value.",
    related: path.map((hop, at) => ({
      span: hop.span,
      message: `\`${nameOf(hop)}\` ${hop.isCopy ? "is" : "depends on"} \`${nameOf(path.at(at - 1) ?? hop)}\``,
    })),
    defect: blamed.signal.span,
  };
}

function nameOf({ site, signal, bit }: Hop): string {
  return site.qualify(nameOfBits(signal, bit < 0 ? undefined : { offset: bit, width: 1 }));
}
