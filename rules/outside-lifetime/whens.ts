// A pipesignal is a don't-care in the stages of a transaction whose when condition is false (TL-X 1d, section 13).
import type { Origin } from "../../src/contract/model.js";
import { signalsIn } from "../../src/contract/port-bits.js";
import type { Cause, Step } from "../../src/blame/blame.js";
import type { Harness } from "../../src/harness/harness.js";
import { plainOutputsOf } from "./plain-outputs.js";
import { isZero } from "../../src/netlist/logic.js";
import { pathOf } from "../culprits.js";
import type { Diagnosis, Evidence, Check, Wave } from "../rule.js";
import { poisoned, wavesOfUse, type Use } from "../uses.js";
import { levelOf } from "../wording.js";

/** `uses` are those of the channels and windows. */
export function* whileInvalid(harness: Harness, uses: readonly Use[]): Generator<Check> {
  const { top, contract, module } = harness;
  const sinks = uses.map((use) => ({ use, waves: wavesOfUse, requirement: requirementOn(use) }));
  for (const { term, flags, counts, gap } of plainOutputsOf(harness)) {
    const when =
      flags.length > 0
        ? `while ${flags.map(({ name }) => `\`${name}\``).join(" and ")} ${flags.length > 1 ? "are" : "is"} asserted`
        : "in every cycle";
    const origin: Origin = { kind: contract.isWritten ? "contract" : "guess", title: "its port", span: term.span };
    // A search would be long, and would end in a trace that does not count.
    if (gap && !contract.isWritten) {
      yield { subject: term.name, origin, faults: [], settled: gap };
      continue;
    }
    sinks.push({
      use: { term, boundary: top, origin, matters: counts },
      waves: () => [...flags, term].map((each) => ({ name: each.name, node: top.linked(each) })),
      requirement: `\`${term.name}\` is driven outside all whens, so it must be valid ${when}`,
    });
  }
  const faults = sinks
    .map(({ use, waves, requirement }) => ({
      use,
      ...poisoned(harness, use, harness.invalid, (evidence, cause) =>
        describe(use, requirement, waves(use), evidence, cause),
      ),
    }))
    .filter(({ possible }) => !possible || !isZero(possible));
  const origins = faults.map(({ use }) => use.origin);
  const origin = origins.find(({ kind }) => kind === "contract") ?? origins.at(0);
  if (origin) yield { subject: `the whens of ${module.name}`, origin, faults };
}

function requirementOn({ term, window, channel, origin }: Use): string {
  if (window) return `\`${term.name}\` is due in ${window.text}`;
  const valid = channel?.channel.valid;
  const when = valid && valid !== term ? `while \`${valid.name}\` is high` : "in every cycle";
  return `\`${term.name}\` must be valid ${when}, according to ${origin.title}`;
}

function describe(use: Use, requirement: string, waves: Wave[], { last }: Evidence, cause: Cause): Diagnosis {
  if (!cause.invalid) throw new Error(`the poison at \`${use.term.name}\` has no source`);
  const { site, reference, cycle } = cause.invalid;
  const { span, signal, condition } = reference.ref;
  const [value, live] = reference.args.map((arg) => use.boundary.linker.link(site, arg));
  const staged = signalsIn(reference.args[0]).find(({ name }) => name.includes("@"));
  const stage = /@-?\d+$/.exec(staged?.name ?? "")?.[0] ?? "";
  const exit = exitOf(cause.steps, cause.invalid);
  const path = pathOf(cause, exit?.reader ?? cause.steps.at(-1));
  const subject = site.qualify(exit?.signal ?? signal);
  return {
    ...path,
    level: levelOf(use.origin),
    subject,
    at: exit?.reader.span ?? span,
    label: `\`${condition}\` is false for the transaction that is read here`,
    message:
      `\`${subject}\` is read${stage && ` from ${stage}`} in cycle ${cycle}, while its condition ` +
      `\`${condition}\` is false there, and affects \`${use.term.name}\` in cycle ${last}.`,
    help:
      `use it only where \`${condition}\`, with the same alignment, is true, as in \`${condition} ? … : $RETAIN\`. ` +
      "If its last valid value is meant, keep that in a state signal.",
    related: [
      ...(staged ? [{ span: staged.span, message: `\`${signal}\` is assigned here, under \`?${condition}\`` }] : []),
      ...path.related,
      { span: use.origin.span, message: requirement },
    ],
    window: { from: cycle, label: "from bad read to use" },
    waves: [
      { name: site.qualify(condition + stage), node: live },
      { name: site.qualify(signal + stage), node: value, live },
      ...waves,
    ],
  };
}

/** Under its when, a statement may read what it likes. The fault is where the result leaves the when. */
function exitOf(
  steps: readonly Step[],
  { site, reference, cycle }: NonNullable<Cause["invalid"]>,
): { signal: string; reader: Step } | undefined {
  const pipesignalOf = ({ name }: Step): string => name.replace(/@-?\d+$/, "");
  const isInside = (step: Step): boolean =>
    step.site === site && step.cycle === cycle && reference.ref.peers.includes(pipesignalOf(step));
  const at = steps.findLastIndex((step) => !isInside(step));
  const inside = at < 0 ? undefined : steps.at(at + 1);
  return inside && { signal: pipesignalOf(inside), reader: steps[at] };
}
