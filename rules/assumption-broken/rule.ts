import { whileDriving } from "../../src/assumptions/by-origin.js";
import type { Origin } from "../../src/contract/model.js";
import { demandsOn, meeting, type Demand } from "../../src/assumptions/demands.js";
import { isInput, portBitsIn, signalsIn } from "../../src/contract/port-bits.js";
import type { Boundary } from "../../src/events/boundary.js";
import type { Loan } from "../../src/events/event-graph.js";
import type { PortScope } from "../../src/harness/harness.js";
import { omittedInputsBelow } from "../../src/harness/omitted-inputs.js";
import { culpritOf, distinctPlaces, nameOf } from "../culprits.js";
import { changeOf, isStableInput } from "../loans.js";
import type { Check, Diagnosis, Evidence, Rule } from "../rule.js";
import { joinedWithAnd } from "../wording.js";
import { heldForResult } from "./omitted-input.js";

/** What a module assumes is asserted at each of its instances (Filament, section 4). */
export const assumptionBroken: Rule = {
  id: "assumption-broken",
  summary: "A parent can break what a child's contract or assertions require of its inputs.",
  level: "error",

  *portChecks(scope) {
    const { graph, book, neighbours } = scope;
    const { site } = graph.top;
    for (const demand of demandsOn(site.module, book)) yield atInstance(demand, neighbours.at(site.along(demand.path)));
    for (const loan of graph.loans) if (isStableInput(loan)) yield staysStable(scope, loan);
    for (const input of omittedInputsBelow(scope, book)) yield heldForResult(scope, input);
  },
};

function staysStable(scope: PortScope, loan: Loan): Check {
  const change = changeOf(scope, loan);
  const describe = (evidence: Evidence): Diagnosis => ({ ...change.describe(evidence), formerRule: "value-unstable" });
  return { subject: loan.port.name, origin: loan.origin, faults: [{ ...change, describe }] };
}

function atInstance(demand: Demand, child: Boundary): Check {
  const { kind, term, valid } = demand;
  const { logic, site } = child;
  const { counts, holds } = meeting(demand, child);
  const subject = site.qualify(`(${term.name})`);
  const title = kind === "assertion" ? `an assertion of \`${site.module.name}\`` : "this contract";
  const origin: Origin = { kind: kind === "assertion" ? "guess" : "contract", title, span: term.span };
  return {
    subject,
    origin,
    isDemand: true,
    assumes: demand.inputs ? undefined : whileDriving(origin),
    faults: [{ bad: () => logic.not(holds), describe: (evidence) => describe(demand, child, subject, evidence) }],
    trigger: {
      occurs: () => counts,
      absence: valid ? `\`${site.qualify(valid.name)}\` is never high` : `\`${site.name}\` is held in reset`,
    },
  };
}

const MOST_SIGNALS = 4;

function describe(
  { kind, term, valid, path }: Demand,
  child: Boundary,
  subject: string,
  evidence: Evidence,
): Diagnosis {
  const { run, last, blame } = evidence;
  const { site, linker, contract } = child;
  const roots = [...(valid ? [valid] : []), term];
  const signals = [...new Set(roots.flatMap(({ node }) => signalsIn(node)))].filter(
    (signal) => !contract.resets.some(({ port }) => port === signal),
  );
  const waves = signals.map(({ name, node }) => ({ name: site.qualify(name), node: linker.link(site, node) }));
  const values = waves.slice(0, MOST_SIGNALS).map(({ name, node }) => `\`${name}\` is ${run.value(node, last)}`);
  const inputs = portBitsIn(term.node).filter((bits) => isInput(bits) && signals.includes(bits.port));
  const drivers = inputs.flatMap(({ port }) => {
    const step = culpritOf(blame.level(site, port.node, last));
    return step
      ? {
          span: step.span,
          message: `\`${nameOf(step)}\`, which drives \`${site.qualify(port.name)}\`, is assigned here`,
        }
      : [];
  });
  const demanded = kind === "assertion" ? "asserts" : "assumes";
  return {
    level: kind === "assertion" ? "warning" : "error",
    subject,
    at: path[0].span,
    label: `breaks \`${term.name}\``,
    message: `\`${site.module.name}\` ${demanded} \`${term.name}\` of its inputs, and \`${site.name}\` breaks that in cycle ${last}: ${joinedWithAnd(values)}.`,
    help: `drive \`${site.name}\` so that this holds. If it is up to this module's own users, say so with \`assume\` in its contract.`,
    related: [
      { span: term.span, message: `\`${site.module.name}\` ${demanded} it here` },
      ...path.slice(1).map(({ span, name }) => ({ span, message: `the signals are wired on to \`${name}\` here` })),
      ...distinctPlaces(drivers).slice(0, MOST_SIGNALS),
    ],
    waves,
    instances: path.map(({ span }) => span),
  };
}
