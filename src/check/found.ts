// A diagnosis without the circuit behind it: plain data and spans, which can be stored or sent to another thread.
import type { Diagnosis } from "../../rules/rule.js";
import { bindContract, controlsOf, payloadsOf } from "../contract/bind.js";
import type { ContractBook } from "../contract/contract-book.js";
import type { Contract } from "../contract/model.js";
import type { Module, Signal } from "../netlist/module.js";
import type { Site } from "../netlist/site.js";
import type { Reproduction } from "../replay/reproduction.js";
import type { Span } from "../source/source-file.js";
import type { Violation } from "./check-result.js";
import type { Trace } from "./result.js";

/** One module under one set of parameters. */
export interface Variant {
  id: string;
  span: Span;
  parameters: Record<string, string>;
}

export interface Found {
  rule: string;
  moduleName: string;
  diagnosis: Omit<Diagnosis, "waves" | "story" | "cause">;
  trace?: Trace;
  reproduction?: Reproduction;
  module?: Variant;
  isGuessed?: boolean;
  /** The signal of the waveform under which the subject is live. */
  offer?: string;
  /** The signal at which the search for the cause began. */
  start?: string;
  /** The outputs of children that the fault came through. The child has no check of one that is in no channel or window. */
  through: { module: Variant; port: string; holdsCause: boolean; isUnchecked?: boolean }[];
}

export function variantOf({ name, span, key = "", parameters }: Module): Variant {
  return { id: [span.file.path, span.start, name, key].join("\0"), span, parameters };
}

export function foundOf(
  rule: string,
  { diagnosis: whole, trace }: Violation,
  moduleName: string,
  module?: Module,
  book?: ContractBook,
): Found {
  const { level, subject, at, label, message, help, related, defect, formerRule, waves = [], cause } = whole;
  const children = cause?.through ?? [];
  const instances = whole.instances ?? children.flatMap(({ site }) => site.above?.instance.span ?? []);
  const live = waves.find(({ name }) => name === subject)?.live;
  return {
    rule,
    moduleName,
    diagnosis: {
      level,
      subject,
      at,
      label,
      message,
      help,
      related: related.map(({ span, message }) => ({ span, message })),
      defect,
      instances,
      formerRule,
    },
    trace,
    module: module && variantOf(module),
    offer: live && waves.find(({ node, name }) => node === live && name !== subject)?.name,
    start: cause?.start && (module?.signals.includes(cause.start) ? cause.start.name : undefined),
    through: children.map(({ site, port }) => ({
      module: variantOf(site.module),
      port: port.name,
      holdsCause: isInside(cause?.steps.at(-1)?.site, site),
      isUnchecked: book && !isDescribed(port, bindContract(site.module, book)),
    })),
  };
}

function isDescribed(output: Signal, contract: Contract): boolean {
  return [...controlsOf(contract), ...payloadsOf(contract)].some(({ port }) => port === output);
}

function isInside(inner: Site | undefined, child: Site): boolean {
  return inner !== undefined && (inner === child || isInside(inner.above?.site, child));
}
