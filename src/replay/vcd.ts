// A trace as a value change dump (IEEE 1364, section 18), on the same time axis as its test bench.
import { bitsOf } from "../netlist/arithmetic.js";
import { isUnion, type DataType } from "../netlist/data-type.js";
import { HIGH, isZero } from "../netlist/logic.js";
import type { Node } from "../netlist/node.js";
import type { Site } from "../netlist/site.js";
import { Taint } from "../netlist/taint.js";
import { cyclesFrom, type Incident } from "./incident.js";
import { elementsOf, oneLine } from "./verilog-text.js";

const PERIOD = 10;
/** Signals times cycles. The instances that lie deepest are left out beyond it. */
const MOST_SAMPLES = 1_000_000;
const MOST_ELEMENTS = 64;
const RESET_CYCLES_SHOWN = 2;

interface Variable {
  code: string;
  /** In binary. */
  valueIn(cycle: number, isClockHigh: boolean): string;
}

interface Scope {
  variables: string[];
  scopes: Map<string, Scope>;
}

export function vcdOf(incident: Incident): string {
  const { harness, run, last, rule, message } = incident;
  const { linker, logic } = harness;
  const cycles = cyclesFrom(-RESET_CYCLES_SHOWN, last);
  const unknown = new Taint(logic, (node) => (node.op === "opaque" ? HIGH : undefined));
  const root: Scope = { variables: [], scopes: new Map() };
  const variables: Variable[] = [];
  const declare = (path: string[], width: number, valueIn: Variable["valueIn"], kind = "wire"): void => {
    const code = codeOf(variables.length);
    const words = path.map((word) => word.replace(/[^!-~]/g, "_").replace(/^\$/, "\\$"));
    const bounds = width > 1 && kind === "wire" ? ` [${width - 1}:0]` : "";
    scopeAt(root, words.slice(0, -1)).variables.push(`$var ${kind} ${width} ${code} ${words.at(-1)}${bounds} $end`);
    variables.push({ code, valueIn });
  };
  declare(["hdltiming", "cycle"], 32, (cycle) => BigInt.asUintN(32, BigInt(cycle)).toString(2), "integer");
  declare(["hdltiming", "hazard"], 1, (cycle) => (cycle === last ? "1" : "0"));

  const { sites, leftOut } = sitesWithin(harness.top.site, MOST_SAMPLES / cycles.length);
  for (const site of sites)
    for (const signal of site.module.signals) {
      if (signal.type.width === 0 || elementsOf(signal.type).length > MOST_ELEMENTS) continue;
      const low = linker.link(site, signal.node);
      // Only a clock is low late in every cycle, and yet high early in it.
      const high = low.width === 1 && isZero(low) ? linker.link(site, signal.node, 0, 1, "high") : low;
      const path = [harness.module.name, ...site.qualify(signal.name).split(".")];
      for (const part of partsOf(path, signal.type, 0))
        declare(part.path, part.width, (cycle, isClockHigh) => {
          const node: Node = isClockHigh ? high : low;
          if (run.holds(unknown.of(node, part.offset, part.width), cycle)) return "x";
          return bitsOf(run.value(node, cycle), part.offset, part.width).toString(2);
        });
    }

  const remark = `${rule}: ${message}${leftOut > 0 ? ` The ${leftOut} deepest instances are left out.` : ""}`;
  const lines = [
    `$comment ${oneLine(remark).replaceAll("$", "\\$")} $end`,
    "$timescale 1ns $end",
    ...linesOf(root),
    "$enddefinitions $end",
  ];
  const latest = new Map<Variable, string>();
  for (const cycle of cycles)
    for (const isClockHigh of [true, false]) {
      lines.push(`#${(cycle + run.resetCycles + (isClockHigh ? 0 : 0.5)) * PERIOD}`);
      for (const variable of variables) {
        const value = variable.valueIn(cycle, isClockHigh);
        if (latest.get(variable) !== value) lines.push(`b${value} ${variable.code}`);
        latest.set(variable, value);
      }
    }
  return [...lines, `#${(last + 1 + run.resetCycles) * PERIOD}`, ""].join("\n");
}

/** Breadth first, and the top always. */
function sitesWithin(top: Site, mostSignals: number): { sites: Site[]; leftOut: number } {
  const all = [top];
  for (const site of all) for (const instance of site.module.instances) all.push(site.child(instance));
  let signals = 0;
  const sites = all.filter((site) => (signals += site.module.signals.length) <= mostSignals || site === top);
  return { sites, leftOut: all.length - sites.length };
}

/** A struct is a scope of its fields, and each element of an unpacked array a variable. */
function partsOf(path: string[], type: DataType, offset: number): { path: string[]; offset: number; width: number }[] {
  if (type.kind === "struct" && !isUnion(type))
    return type.fields.flatMap((field) => partsOf([...path, field.name], field.type, offset + field.offset));
  if (type.kind !== "array" || type.packed) return type.width > 0 ? [{ path, offset, width: type.width }] : [];
  return elementsOf(type).flatMap((element) =>
    partsOf([...path.slice(0, -1), `${path.at(-1)}${element.select}`], element.type, offset + element.offset),
  );
}

function scopeAt(root: Scope, path: readonly string[]): Scope {
  return path.reduce((outer, name) => {
    if (!outer.scopes.has(name)) outer.scopes.set(name, { variables: [], scopes: new Map() });
    return outer.scopes.get(name) as Scope;
  }, root);
}

function linesOf({ variables, scopes }: Scope): string[] {
  return [
    ...variables,
    ...[...scopes].flatMap(([name, scope]) => [`$scope module ${name} $end`, ...linesOf(scope), "$upscope $end"]),
  ];
}

/** Letters only, so that no code reads as a keyword or a time. */
function codeOf(index: number): string {
  const letter = String.fromCharCode(97 + (index % 26));
  return index < 26 ? letter : codeOf(Math.floor(index / 26) - 1) + letter;
}
