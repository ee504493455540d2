// What a port's name alone says of it as a clock or a reset.
import type { Signal } from "../netlist/module.js";
import { fits } from "./conventions.js";
import { undirected } from "./port-names.js";

export function isNamedAs(role: "clock" | "reset", { name }: Signal): boolean {
  const words = undirected(name);
  const rest = words.slice(words.findIndex((word) => fits(role, word)) + 1);
  return (
    words.some((word) => fits(role, word) && !fits("clockEnable", word)) &&
    !rest.some((word) => fits("afterClockOrReset", word))
  );
}

export function isNamedActiveLow({ name }: Pick<Signal, "name">): boolean {
  return fits("activeLow", name.toLowerCase());
}
