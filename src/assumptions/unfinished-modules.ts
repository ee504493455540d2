// Modules that are not meant to work as hardware.
import { naming } from "../contract/conventions.js";
import type { Module } from "../netlist/module.js";
import { guess } from "./assumption.js";
import type { Exemptions } from "./ledger.js";

/** A simulator lets the last assignment to a variable win, and a bench or a model may count on that. */
export function isSimulationModel(exemptions: Exemptions, { name, span, gaps }: Module): boolean {
  if (!new RegExp(naming().bench, "i").test(name) && !gaps.some((gap) => gap.needsSimulator)) return false;
  const text = `\`${name}\` is only simulated, so several blocks may assign one variable`;
  return exemptions.grant(guess("model", name, text, span), "multiple-drivers");
}

/** Under defaults that only stand in for real sizes, a module is not meant to make progress. */
export function hasPlaceholderSizes(exemptions: Exemptions, module: Module): boolean {
  const text = `a size of zero in the parameters of \`${module.name}\` is a placeholder`;
  return (
    !!module.hasPlaceholderSizes && exemptions.grant(guess("placeholder", module.name, text, module.span), "deadlock")
  );
}
