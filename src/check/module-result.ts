// A module's entry in the report, from the outcomes under its sets of parameters.
import type { Exemption } from "../assumptions/assumption.js";
import { nameOfPortBits } from "../assumptions/subjects.js";
import type { Channel, Contract } from "../contract/model.js";
import type { Span } from "../source/source-file.js";
import { grouped } from "../util/lists.js";
import { recordOf, statementRecordOf, type Result } from "./check-result.js";
import type { ChannelSignals, ModuleResult } from "./result.js";

export function emptyResult(name: string, span: Span): ModuleResult {
  return {
    name,
    file: span.file.path,
    line: span.file.position(span.start).line,
    status: "analysed",
    checks: { proved: 0, violated: 0, bounded: 0, withheld: 0 },
    results: [],
    bounds: [],
    channels: [],
    channelSignals: [],
    parameterSets: [],
  };
}

export function addResults(entry: ModuleResult, results: readonly Result[], parameters: Record<string, string>): void {
  for (const result of results) {
    const { rule, subject, verdict } = result;
    entry.results.push(recordOf(result, parameters));
    entry.checks[verdict.kind] = (entry.checks[verdict.kind] ?? 0) + 1;
    if (verdict.kind === "bounded") entry.bounds.push({ rule, subject, cycles: verdict.cycles });
  }
}

export function addContract(entry: ModuleResult, { channels, clocks, resets }: Contract): void {
  for (const signals of channels.map(signalsOf)) {
    const known = entry.channelSignals.find(({ name }) => name === signals.name);
    if (known) known.payload = [...new Set([...known.payload, ...signals.payload])];
    else entry.channelSignals.push(signals);
  }
  entry.channels = entry.channelSignals.map(({ name }) => name);
  entry.clocks = [...new Set([...(entry.clocks ?? []), ...clocks.map(nameOfPortBits)])];
  const levels = [
    ...(entry.resets ?? []),
    ...resets.map((reset) => ({ name: nameOfPortBits(reset), activeLow: reset.activeLow })),
  ];
  entry.resets = [...grouped(levels, ({ name, activeLow }) => `${name} ${activeLow}`).values()].map(([first]) => first);
}

export function addExemptions(entry: ModuleResult, exemptions: readonly Exemption[]): void {
  for (const exemption of exemptions) {
    const known = entry.exemptions?.find(({ text }) => text === exemption.text);
    if (known) known.rules = [...new Set([...known.rules, ...exemption.rules])];
    else (entry.exemptions ??= []).push({ ...statementRecordOf(exemption), rules: exemption.rules });
  }
}

function signalsOf({ name, isOutgoing, isWatched, origin, valid, ready, data }: Channel): ChannelSignals {
  return {
    name,
    direction: isWatched ? "watched" : isOutgoing ? "out" : "in",
    basis: origin.kind,
    valid: valid.name,
    ready: ready?.name,
    payload: data.map((port) => port.name),
  };
}
