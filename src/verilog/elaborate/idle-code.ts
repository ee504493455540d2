// The code of a module that its parameters leave out, and what that code would drive.
import type { Module } from "../../netlist/module.js";
import type { Definition, Expr, GenerateBlock } from "../syntax/ast.js";
import { addTargetNames, namesIn, walk } from "./walk.js";

/** The arms of a generate construct that are not taken. */
export interface Idle {
  arms: (GenerateBlock | undefined)[];
  /** Set if no arm at all is taken. */
  condition?: Expr;
}

/** The syntax is searched only when asked, which is only for a signal that lacks a driver. */
export function otherDrivers(
  definition: Definition,
  idle: readonly Idle[],
  values: Module["parameters"],
  isInherited: (parameter: string) => boolean,
): Module["otherDriverOf"] {
  const declared = new Map(
    definition.items.flatMap((item) =>
      item.kind === "parameter" ? [[item.declarator.name, item.declarator.value]] : [],
    ),
  );
  // A parent that passes on a parameter of its own, and so repeats the default, has chosen nothing.
  const isChosen = (expr: Expr): boolean => {
    const names = namesIn(expr);
    for (const name of names)
      if (!Object.hasOwn(values, name)) for (const source of namesIn(declared.get(name))) names.add(source);
    const given = [...names].filter((name) => Object.hasOwn(values, name));
    return given.length > 0 && !given.some((name) => isInherited(name) || repeats(declared.get(name), values[name]));
  };
  return (signal) => {
    const name = signal.name.slice(signal.name.lastIndexOf(".") + 1);
    const driving = idle.filter(({ arms }) => arms.some((arm) => arm && mayDrive(arm, name, true)));
    if (driving.some(({ condition }) => condition && !isChosen(condition))) return "off by default";
    if (driving.length > 0) return "off by choice";
    if (signal.drivers.length > 0 || !mayDrive(definition.items, name, false)) return undefined;
    // It is assigned in a process, under a condition that is constant.
    return Object.keys(values).length > 0 ? "off by choice" : "off by default";
  };
}

const targets = new WeakMap<object, { assigned: Set<string>; connected: Set<string> }>();

/** Any connection may be to an output. */
function mayDrive(root: object, name: string, countsConnections: boolean): boolean {
  let known = targets.get(root);
  if (!known) {
    const { assigned, connected } = (known = { assigned: new Set<string>(), connected: new Set<string>() });
    walk(root, (syntax) => {
      if (syntax.kind === "assign") addTargetNames(syntax.target, assigned);
      if (syntax.kind !== "instance") return;
      if (syntax.wildcard) connected.add("*");
      for (const { value } of syntax.ports) if (value) addTargetNames(value, connected);
    });
    targets.set(root, known);
  }
  return known.assigned.has(name) || (countsConnections && (known.connected.has(name) || known.connected.has("*")));
}

function repeats(preset: Expr | undefined, value: string): boolean {
  return preset?.kind === "number" && String(preset.value) === value;
}
