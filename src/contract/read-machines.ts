// The `machines` of a module's entry.
import type { Machine, State } from "../netlist/machine.js";
import type { Module } from "../netlist/module.js";
import { didYouMean } from "../source/nearest-name.js";
import { SourceFile, type Span } from "../source/source-file.js";
import type { Sidecar } from "./document.js";
import type { TermReader } from "./terms.js";

export interface DeclaredMachine {
  machine: Machine;
  span: Span;
  final: State[];
  transient: State[];
}

/** Up to this width, each value of a register whose next state is computed counts as a state. */
const MOST_BITS_TO_ENUMERATE = 6;

export function readMachines({ entry, spanOf }: Sidecar, reader: TermReader): DeclaredMachine[] {
  return Object.entries(entry.machines ?? {}).flatMap(([name, lists]) => {
    const span = spanOf(["machines", name], "key");
    return machinesNamed(name, span, reader).map((found) => {
      const machine = { ...found, states: allStatesOf(found) };
      const read = (key: "final" | "transient"): State[] => [
        ...new Set(
          (lists[key] ?? []).flatMap(
            (state, at) => stateNamed(state, machine, spanOf(["machines", name, key, at]), reader) ?? [],
          ),
        ),
      ];
      return { machine, span, final: read("final"), transient: read("transient") };
    });
  });
}

/** A name without its generate block stands for that register in each block. */
function machinesNamed(name: string, span: Span, { module, problems }: TermReader): Machine[] {
  const { machines, signals } = module;
  const recognised = machines?.recognised() ?? [];
  const exact = recognised.filter((machine) => machine.name === name);
  if (exact.length > 0) return exact;
  const value = module.evaluate(new SourceFile(span.file.path, name));
  const complain = (cause: string, remedy: string, isLocal = false): never[] => {
    problems.push({ subject: name, span, cause, remedy, isLocal });
    return [];
  };
  if (!machines)
    return complain(`\`${module.name}\` has no source, so its FSMs cannot be checked`, "remove `machines`.");
  if ("node" in value) {
    const { node, type } = value;
    const wire = node.op === "slice" ? node.args[0] : node;
    if (wire.op === "wire" && wire.ref.direction !== "input")
      return [machines.at({ name, signal: wire.ref, offset: node.offset, type })];
    const remedy = didYouMean(
      name,
      recognised.map((machine) => machine.name),
      "name the register that holds the state.",
    );
    return complain(`\`${name}\` is not a register of \`${module.name}\``, remedy);
  }
  const inBlocks = recognised.filter((machine) => machine.name.endsWith(`.${name}`));
  if (inBlocks.length > 0) return inBlocks;
  const plain = signals.filter((signal) => signal.name.endsWith(`.${name}`));
  if (plain.length > 0)
    return plain.map((signal) => machines.at({ name: signal.name, signal, offset: 0, type: signal.type }));
  const known = [...recognised, ...module.flops.map(({ signal }) => signal), ...signals].map((each) => each.name);
  const listed = recognised.map((machine) => `\`${machine.name}\``).join(" or ");
  const remedy = didYouMean(name, known, `name the register that holds the state${listed && `, such as ${listed}`}.`);
  // Other parameters may bring the generate block that holds it.
  return complain(`\`${module.name}\` has no register \`${name}\``, remedy, true);
}

function allStatesOf({ states, transitions, node, isOneHot }: Machine): State[] {
  const isComputed = transitions.length === 0 || transitions.some(({ to }) => to === "computed");
  if (!isComputed || isOneHot || node.width > MOST_BITS_TO_ENUMERATE) return [...states];
  return Array.from({ length: 2 ** node.width }, (_, at) => BigInt(at)).map(
    (value) => states.find((state) => state.value === value) ?? { value, name: String(value), isNamed: false },
  );
}

/** Adds a state that the next-state logic never mentions. */
function stateNamed(written: string | number, machine: Machine, span: Span, reader: TermReader): State | undefined {
  const { states, node } = machine;
  const name = String(written).replace(/^`|^\w+::/, "");
  const named = states.find((state) => state.isNamed && state.name === name);
  if (named) return named;
  const value = valueOf(String(written), machine, reader.module, span);
  if (value === undefined || value >> BigInt(node.width) !== 0n) {
    const names = states.map((state) => state.name);
    const remedy = didYouMean(
      name,
      states.filter(({ isNamed }) => isNamed).map((state) => state.name),
      `its states are ${names.join(", ")}.`,
    );
    return reader.complain(name, span, `\`${machine.name}\` has no state \`${name}\``, remedy);
  }
  const known = states.find((state) => state.value === value);
  if (!known) states.push({ value, name, isNamed: !/^\d/.test(name) });
  return known ?? states.at(-1);
}

/** Of a number, or of a constant that does not stand for a state which has a name of its own. */
function valueOf(text: string, { states, node, isOneHot }: Machine, module: Module, span: Span): bigint | undefined {
  const result = module.evaluate(new SourceFile(span.file.path, text));
  if (!("node" in result) || result.node.op !== "const") return undefined;
  const { value } = result.node;
  if (/^[\d']/.test(text)) return value;
  const candidate = isOneHot && result.node.width !== node.width && value < node.width ? 1n << value : value;
  return states.some((state) => state.value === candidate && state.isNamed) ? undefined : candidate;
}
