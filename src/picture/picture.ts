// Gathers all that can be drawn of one module.
import { isBlackBox } from "../netlist/module.js";
import { locationOf } from "../check/location.js";
import type { Harness } from "../harness/harness.js";
import { hierarchyOf } from "../netlist/site.js";
import { placeOf } from "../source/source-file.js";
import { channelSections } from "./channels.js";
import { machineSections } from "./machines.js";
import type { Picture } from "./model.js";
import { pipelineSections } from "./pipelines.js";
import { pipesignalSections } from "./pipesignals.js";
import { listed } from "./wording.js";

const NOTHING =
  "There is nothing to draw: no channel, contract event, feed-forward pipeline or FSM was found. " +
  "Describe the module's events or channels in a contract; `hdltiming infer` drafts one.";

export function pictureOf(harness: Harness): Picture {
  const { module } = harness;
  const sections = [
    ...pipesignalSections(module),
    ...pipelineSections(harness),
    ...machineSections(harness),
    ...channelSections(harness),
  ];
  return {
    version: 1,
    module: module.name,
    parameters: module.parameters,
    location: locationOf(module.span),
    sections,
    notes: [...(sections.length === 0 ? [NOTHING] : []), ...limitsOf(harness)],
  };
}

function limitsOf({ module, contract }: Harness): string[] {
  const [, ...below] = hierarchyOf([module]);
  const namesOf = (modules: typeof below): string => listed([...new Set(modules.map(({ name }) => name))]);
  const withMachines = namesOf(below.filter(({ machines }) => machines?.recognised().length));
  const boxes = namesOf(below.filter(isBlackBox));
  const gaps = [module, ...below].flatMap((each) => each.gaps);
  const more = gaps.length > 1 ? ", and more that `hdltiming check` lists" : "";
  return [
    contract.clocks.length > 1 && "With several clocks, registers are not placed in stages.",
    withMachines && `The FSMs of children are in their own graphs: ${withMachines}.`,
    boxes && `What passes through a black box is known only from its contract: ${boxes}.`,
    gaps.length > 0 && `Not modelled, so paths may be missing: ${gaps[0].cause} (${placeOf(gaps[0].span)})${more}.`,
  ].filter((note): note is string => !!note);
}
