// Writes an instance of a module under the parameters with which it was checked.
import { bitsOf } from "../netlist/arithmetic.js";
import { indicesOf, isUnion, offsetOf, type DataType } from "../netlist/data-type.js";
import type { Module, Setting, Signal } from "../netlist/module.js";
import { instanceName, memberName } from "./places.js";
import {
  elementsOf,
  identifier,
  literal,
  range,
  stringLiteral,
  unpackedDimensions,
  type Names,
} from "./verilog-text.js";

export class Instantiation {
  /** The structs that type parameters need, each after its members'. */
  readonly typedefs: string[] = [];
  private readonly types = new Map<string, string>();

  constructor(
    private readonly module: Module,
    private readonly names: Names,
  ) {}

  /** `variables` has a flat variable for each input. Outputs stay open: they are read through the hierarchy. */
  instance(isTwin: boolean, variables: ReadonlyMap<Signal, string>): string[] {
    const { module, names } = this;
    const name = instanceName(isTwin);
    const header = module.header();
    const lines: string[] = [];
    const connections: string[] = [];
    const spread = (target: string, { type }: Signal, variable: string): void => {
      for (const { select, offset, type: element } of elementsOf(type)) {
        const part = element.width === type.width ? "" : `[${offset} +: ${element.width}]`;
        lines.push(`assign ${target}${select} = ${variable}${part};`);
      }
    };
    for (const { port, name: kind, parameters } of header.interfaces) {
      const bundle = identifier(`${name}$${port}`);
      const members = module.ports.filter((each) => each.isInterfacePort && /^[^.[]*/.exec(each.name)?.[0] === port);
      lines.push(`${identifier(kind)} ${this.overrides(parameters)}${bundle}${boundsOf(members)} ();`);
      connections.push(`.${identifier(port)}(${bundle})`);
      for (const [member, variable] of variables)
        if (members.includes(member)) spread(memberName(member, isTwin), member, variable);
    }
    for (const [port, variable] of variables) {
      if (port.isInterfacePort) continue;
      const dimensions = unpackedDimensions(port.type);
      const array = dimensions && names.fresh(`${variable}_array`);
      if (array) {
        lines.push(`wire ${range(elementsOf(port.type)[0].type.width)}${array} ${dimensions};`);
        spread(array, port, variable);
      }
      connections.push(`.${identifier(port.name)}(${array || variable})`);
    }
    return [
      ...lines,
      `${identifier(module.name)} ${this.overrides(header.parameters)}${name} (`,
      ...connections.map((connection, at) => `  ${connection}${at < connections.length - 1 ? "," : ""}`),
      ");",
    ];
  }

  private overrides(settings: readonly Setting[]): string {
    const texts = settings.map(
      ({ name, type, value }) =>
        `.${identifier(name)}(${value === undefined ? this.type(type) : valueOf(type, value)})`,
    );
    return texts.length > 0 ? `#(${texts.join(", ")}) ` : "";
  }

  private type(type: DataType, dimensions = ""): string {
    if (type.kind === "array") return this.type(type.element, `${dimensions}[${type.left}:${type.right}]`);
    if (type.kind !== "struct") return `logic ${dimensions}`.trim();
    const fields = type.fields.map((field) => `${this.type(field.type)} ${identifier(field.name)};`);
    const text = `${isUnion(type) ? "union" : "struct"} packed { ${fields.join(" ")} }`;
    if (!this.types.has(text)) {
      this.types.set(text, this.names.fresh(`ht_type${this.types.size + 1}`));
      this.typedefs.push(`typedef ${text} ${this.types.get(text)};`);
    }
    return `${this.types.get(text)} ${dimensions}`.trim();
  }
}

/** An empty module for each black box: the bench gives its outputs the values of the trace. */
export function stubOf(box: Module): string[] {
  const { parameters } = box.header();
  const ports = [
    ...box.ports.map(({ name, direction, type }) =>
      direction === "output"
        ? `output logic ${range(type.width)}${identifier(name)}`
        : `input wire ${range(type.width)}${identifier(name)}`,
    ),
    ...box.openPorts
      .filter((name) => !box.ports.some((port) => port.name === name))
      .map((name) => `input wire ${identifier(name)}`),
  ];
  const settable = parameters.map(({ name }) => `parameter ${identifier(name)} = 0`).join(", ");
  return [
    `module ${identifier(box.name)} ${settable && `#(${settable}) `}(`,
    `  ${ports.join(",\n  ")}`,
    ");",
    "endmodule",
  ];
}

/** The range of an array of interfaces, from the names of its members. */
function boundsOf(members: readonly Signal[]): string {
  const [first, last] = [members.at(0), members.at(-1)].map(
    (member) => member?.name.split(".")[0].match(/(?<=\[)-?\d+/g) ?? [],
  );
  return first.map((left, at) => ` [${left}:${last[at]}]`).join("");
}

export function valueOf(type: DataType, value: bigint): string {
  if (type.kind === "real") return new Float64Array(BigUint64Array.of(value).buffer)[0].toExponential();
  if (type.kind === "string") {
    const text = Buffer.from(value.toString(16).padStart(type.width / 4, "0"), "hex").toString("latin1");
    return stringLiteral(text.replaceAll("\0", "")).replaceAll("%%", "%");
  }
  if (type.kind === "array" && !type.packed) {
    const { element } = type;
    return `'{${indicesOf(type)
      .map((index) => valueOf(element, bitsOf(value, offsetOf(type, index), element.width)))
      .join(", ")}}`;
  }
  if (type.width === 32 && type.signed) return String(BigInt.asIntN(32, value));
  return type.signed ? `${type.width}'sh${value.toString(16)}` : literal(type.width, value);
}
