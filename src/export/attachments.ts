// The three ways in which a checker gets to its module's signals: `bind`, a named instance, and a top for Yosys.
import { bitsOf } from "../netlist/arithmetic.js";
import type { Module, Setting } from "../netlist/module.js";
import { Instantiation, valueOf } from "../replay/instantiation.js";
import { block, elementsOf, identifier, Names, range, unpackedDimensions } from "../replay/verilog-text.js";
import { CLOCK_PORT, FITS_PORT } from "./checker-module.js";
import { pathOf, type Tap } from "./taps.js";

export interface Attachment {
  module: Module;
  checker: string;
  ports: ReadonlyMap<Tap, string>;
  needsClock: boolean;
}

/** Each checker has its own, so that one simulation can hold several. */
export function instanceMacroOf(checker: string): string {
  return `${checker}_instance`;
}

export function attachmentsOf(attachment: Attachment): string[] {
  const { module, checker, needsClock } = attachment;
  const within = (prefix: string): string[] =>
    connections(attachment, ({ path }) => prefix + path, "`HT_CLOCK", fitOf(attachment, prefix));
  return [
    ...(needsClock
      ? ["`ifdef HDLTIMING_CLOCK", "`define HT_CLOCK `HDLTIMING_CLOCK", "`else", "`define HT_CLOCK 1'b0", "`endif"]
      : []),
    "`ifdef YOSYS",
    ...(yosysObstacle(module) ? [] : proofTop(attachment)),
    `\`elsif ${instanceMacroOf(checker)}`,
    ...block(
      `module ${checker}_attached;`,
      block(`${checker} u_checker (`, within(`\`${instanceMacroOf(checker)}.`), ");"),
      "endmodule",
    ),
    "`elsif HDLTIMING_NO_BIND",
    "`else",
    ...block(`bind ${identifier(module.name)} ${checker} u_${checker} (`, within(""), ");"),
    "`endif",
    ...(needsClock ? ["`undef HT_CLOCK"] : []),
  ];
}

/** What Yosys 0.23 cannot read, so that it gets no top module. */
export function yosysObstacle(module: Module): string | undefined {
  if (module.ports.some(({ isInterfacePort, type }) => isInterfacePort ?? unpackedDimensions(type)))
    return "interfaces or unpacked arrays as ports";
  const isBeyond = ({ type, value }: Setting): boolean => value === undefined || unpackedDimensions(type) !== "";
  return module.header().settable().some(isBeyond) ? "types or unpacked arrays as parameters" : undefined;
}

function connections(
  { ports, needsClock }: Attachment,
  textOf: (tap: Tap) => string,
  clock: string,
  fit: string[],
): string[] {
  return [
    ...[...ports].map(([tap, port]) => `.${port}(${textOf(tap)}),`),
    ...(needsClock ? [`.${CLOCK_PORT}(${clock}),`] : []),
    ...(fit.length > 0
      ? block(
          `.${FITS_PORT}(`,
          fit.map((term, at) => `${at > 0 ? "&& " : ""}${term}`),
          ")",
        )
      : [`.${FITS_PORT}(1'b1)`]),
  ];
}

/** Each holds in an instance that has the exported parameters. Those of types and interfaces show in widths. */
function fitOf({ module, ports }: Attachment, prefix: string): string[] {
  const header = module.header();
  const settings = header.settable();
  const values = settings.flatMap(({ name, type, value }) =>
    value === undefined || (type.width === 0 && type.kind !== "string")
      ? []
      : elementsOf(type).map(({ select, offset, type: element }) => {
          const text = valueOf(element, select ? bitsOf(value, offset, element.width) : value);
          return `${prefix}${identifier(name)}${select} == ${text}`;
        }),
  );
  const hasTypes = header.interfaces.length > 0 || settings.some(({ value }) => value === undefined);
  // A struct may have gained a field, or two of its fields may have traded bits.
  const widths = [...ports.keys()].flatMap((tap) => [
    `$bits(${prefix}${pathOf(tap)}) == ${tap.signal.type.width}`,
    `$bits(${prefix}${tap.path}) == ${tap.node.width}`,
  ]);
  return [...values, ...(hasTypes ? new Set(widths) : [])];
}

/** Yosys drops a `bind`, and follows no hierarchical name. But `flatten` joins a `hierconn` wire to its namesake. */
function proofTop(attachment: Attachment): string[] {
  const { module, checker, needsClock } = attachment;
  const names = new Names(["dut", "u_checker", CLOCK_PORT]);
  const wires = new Map(
    module.ports
      .filter(({ type }) => type.width > 0)
      .map((port) => [port, names.fresh(identifier(port.name) === port.name ? port.name : `at_${port.name}`)]),
  );
  const inner = new Set<string>();
  const textOf = ({ site, signal, offset, node }: Tap): string => {
    const port = site.above ? undefined : wires.get(signal);
    const wire = port ?? identifier(`dut.${site.qualify(signal.name)}`);
    if (!port) inner.add(`(* hierconn *) wire ${range(signal.type.width)}${wire};`);
    return node.width === signal.type.width ? wire : `${wire}[${offset} +: ${node.width}]`;
  };
  const connected = connections(attachment, textOf, CLOCK_PORT, []);
  const declared = [
    ...[...wires].map(([{ direction, type }, name]) => `${direction} wire ${range(type.width)}${name}`),
    ...(needsClock ? [`input wire ${CLOCK_PORT}`] : []),
  ];
  const body = [
    ...new Instantiation(module, names).instance(false, wires),
    ...inner,
    ...block(`${checker} u_checker (`, connected, ");"),
  ];
  return [
    ...block(
      `module ${checker}_proof (`,
      declared.map((port, at) => port + (at < declared.length - 1 ? "," : "")),
      ");",
    ),
    ...body.map((line) => `  ${line}`),
    "endmodule",
  ];
}
