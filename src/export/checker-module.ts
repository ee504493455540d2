// Writes the checker module itself: its ports, and for each clock its bookkeeping and its assertions.
import type { Node } from "../netlist/node.js";
import { leavesOf, writeCircuit } from "../replay/circuit-writer.js";
import { block, comment, literal, Names, range, stringLiteral } from "../replay/verilog-text.js";
import { hierarchyOf } from "../netlist/site.js";
import type { Property } from "./property.js";
import type { Domain, Plan } from "./plan.js";
import { registerNames } from "./register-names.js";
import type { Tap } from "./taps.js";

/** Each id has its own counters in a simulation, so wider ids are followed only up to this many. */
export const MOST_IDS = 256;
export const FITS_PORT = "ht_fits";
export const CLOCK_PORT = "ht_clock";

const GUARDS = {
  "four-state": "HT_HAS_UNKNOWNS",
  "unknown-data": "HT_CHECKS_DATA",
  proof: "YOSYS",
};

export function trackedIdsOf({ bad }: Property): Node[] {
  return leavesOf([bad]).filter(({ op }) => op === "frozen");
}

/** What the lines of one clock share. */
interface Frame {
  clock: string;
  /** The event control of its registers. */
  edges: string;
  isOn: string;
}

export class CheckerModule {
  /** By the tap that each is connected to. */
  readonly ports = new Map<Tap, string>();
  readonly lines: string[];
  private readonly names = new Names([
    FITS_PORT,
    CLOCK_PORT,
    "ht_in_reset",
    "ht_was_excused",
    "ht_is_excused",
    "ht_number",
    "ht_has_warned",
  ]);
  /** The copies of ports in which X and Z count as zero, as they do in the analysis. */
  private readonly twoState = new Map<Tap, string>();
  private readonly wishes: Map<Node, string>;

  constructor(
    private readonly plan: Plan,
    name: string,
  ) {
    const { domains, monitor } = plan;
    const isReset = plan.resets.map(
      ({ node, activeLow }) => `${this.bitOf(node)} === ${literal(1, activeLow ? 0n : 1n)}`,
    );
    this.wishes = registerNames(plan);
    const excuses: { now: string; earlier: string }[] = [];
    const sections = domains.flatMap((domain) => this.section(domain, excuses));
    const warn = (text: string): string => `$warning(${stringLiteral(`hdltiming: ${text}`)});`;
    const ports = [
      ...[...this.ports].map(([{ node }, port]) => `input wire ${range(node.width)}${port},`),
      ...(domains.some(({ clock }) => !clock) ? [`input wire ${CLOCK_PORT},`] : []),
      `input wire ${FITS_PORT}  // the instance has the parameters for which this was written`,
    ];
    const anyOf = (terms: string[]): string => (terms.length > 0 ? terms.join(" || ") : "1'b0");
    const body = [
      "// X and Z count as zero, except in the checks that look for them.",
      ...[...this.twoState].map(
        ([tap, copy]) => `bit ${range(tap.node.width)}${copy}; assign ${copy} = ${this.ports.get(tap)};`,
      ),
      // Verilator 5.006 writes C++ that does not compile if it folds this wire into a reset that the design waits on too.
      "wire ht_in_reset /* verilator public_flat_rd */;",
      `assign ht_in_reset = ${anyOf(isReset)};`,
      "// Once the environment has broken an assumption, the assertions are disabled until the next reset.",
      "wire ht_was_excused, ht_is_excused;",
      ...sections,
      "",
      `assign ht_was_excused = ${anyOf(excuses.map(({ earlier }) => earlier))};`,
      `assign ht_is_excused = ${anyOf(["ht_was_excused", ...excuses.map(({ now }) => now)])};`,
    ];
    const mismatch = `this instance of ${monitor.module.name} is not checked: it has other parameters than ${name} was exported for.`;
    const first = domains.at(0);
    if (first)
      body.push(
        "`ifndef YOSYS",
        "reg ht_has_warned = 0;",
        ...block(
          `always @(posedge ${this.clockOf(first)}) begin`,
          [`if (!${FITS_PORT} && !ht_has_warned) ${warn(mismatch)}`, "ht_has_warned <= 1;"],
          "end",
        ),
        "`endif",
      );
    if (domains.some(({ clock }) => !clock)) {
      const unclocked = `${monitor.module.name} is not checked: it has no clock, so define HDLTIMING_CLOCK as the one that its ports follow.`;
      body.push("`ifndef YOSYS", "`ifndef HDLTIMING_CLOCK", `initial ${warn(unclocked)}`, "`endif", "`endif");
    }
    this.lines = [...block(`module ${name} (`, ports, ");"), ...body.map((line) => line && `  ${line}`), "endmodule"];
  }

  private section(domain: Domain, excuses: { now: string; earlier: string }[]): string[] {
    const { names, plan } = this;
    const { module } = plan.monitor;
    const clock = this.clockOf(domain);
    const own = (wish: string): string => names.fresh(plan.domains.length > 1 ? `${wish}_${clock}` : wish);
    // Such a reset may come and go between two edges of this clock.
    const isAsynchronous =
      plan.resets.length > 0 &&
      hierarchyOf([module]).some(({ flops }) => flops.some(({ resets }) => resets.length > 0));
    const frame = {
      clock,
      edges: `posedge ${clock}${isAsynchronous ? " or posedge ht_in_reset" : ""}`,
      isOn: own("ht_is_on"),
    };
    const [wasReset, now, earlier] = ["ht_was_reset", "ht_breach", "ht_had_breach"].map(own);
    const common = domain.checks.filter((check) => !check.only && trackedIdsOf(check).length === 0);
    const { lines, expressions } = this.group(common, frame);
    const breaches = expressions.filter((_, at) => common[at].kind !== "assertion");
    if (breaches.length > 0) excuses.push({ now, earlier });
    return [
      "",
      comment(`---- On ${clock} ----`),
      `reg ${wasReset} = ${plan.resets.length > 0 ? 0 : 1};`,
      `always @(${frame.edges}) if (ht_in_reset) ${wasReset} <= 1;`,
      `wire ${frame.isOn} = ${FITS_PORT} && ${wasReset} && !ht_in_reset;`,
      ...lines,
      ...(breaches.length > 0
        ? [
            "",
            ...block(
              `wire ${now} = ${frame.isOn} && (`,
              breaches.map((breach, at) => `${at > 0 ? "|| " : ""}${breach}`),
              ");",
            ),
            `reg ${earlier} = 0;`,
            `always @(${frame.edges}) if (ht_in_reset) ${earlier} <= 0; else if (${now}) ${earlier} <= 1;`,
          ]
        : []),
      ...domain.checks
        .filter((check) => !check.only && !common.includes(check))
        .flatMap((check) => this.forEachId(check, frame)),
      ...Object.entries(GUARDS).flatMap(([only, macro]) => {
        const checks = domain.checks.filter((check) => check.only === only);
        return checks.length > 0 ? ["", `\`ifdef ${macro}`, ...this.group(checks, frame).lines, "`endif"] : [];
      }),
    ];
  }

  /** A proof lets one arbitrary id stand for all, and a simulation follows each. */
  private forEachId(check: Property, frame: Frame): string[] {
    const [id] = trackedIdsOf(check);
    const [scope, name] = ["each_id", "ht_id"].map((wish) => this.names.fresh(wish));
    const count = Math.min(MOST_IDS, 2 ** id.width);
    const declared = `${range(id.width)}${name}`;
    return [
      "",
      "`ifdef YOSYS",
      `if (1) begin : ${scope}`,
      `  (* anyconst *) reg ${declared};`,
      "`else",
      ...block(
        `for (genvar ht_number = 0; ht_number < ${count}; ht_number = ht_number + 1) begin : ${scope}`,
        [`wire ${declared} = ${id.width}'(ht_number);`],
        "`endif",
      ),
      ...this.group([check], frame, name).lines.map((line) => line && `  ${line}`),
      "end",
    ];
  }

  /** `expressions` name a wire for each check, which is high while it is broken. */
  private group(checks: readonly Property[], frame: Frame, id = ""): { lines: string[]; expressions: string[] } {
    const { names, plan } = this;
    const roots = checks.map(({ bad }) => bad);
    const unknowns = new Map<Node, string>();
    const lines = leavesOf(roots).flatMap((node) => {
      const value = plan.unknownValues.get(node);
      if (!value) return [];
      const { declarations, expressions } = writeCircuit([value], names, (part) => this.portOf(part));
      unknowns.set(node, names.fresh(`ht_${node.op === "input" ? node.ref : "unknown"}`));
      return [...declarations, `wire ${unknowns.get(node)} = (^(${expressions[0]})) === 1'bx;`];
    });
    const nameOf = (node: Node): string => (node.op === "frozen" ? id : (unknowns.get(node) ?? this.copyOf(node)));
    const { declarations, updates, registers, expressions } = writeCircuit(roots, names, nameOf, (node) =>
      this.wishes.get(node),
    );
    lines.push(...declarations);
    if (registers.length > 0)
      lines.push(
        ...block(
          `always @(${frame.edges}) if (ht_in_reset) begin`,
          registers.map((name) => `${name} <= 0;`),
          "end else begin",
        ),
        ...updates.map((update) => `  ${update}`),
        "end",
      );
    const wires = checks.map((check, at) => {
      const { kind, rule, subject, message, remarks } = check;
      const label = names.fresh(`${rule}_${subject}`.slice(0, 80));
      const wire = names.fresh(`${label}_fails`);
      const said = `${rule}: ${subject}: ${message}`;
      const outcome = {
        assertion: "",
        assumption: " The module is not at fault.",
        limit: " The checks are disabled until the next reset.",
      }[kind];
      // A macro's argument cannot hold these in every tool.
      const text = stringLiteral(`hdltiming ${said}${outcome}`.replace(/["\\]/g, "'"));
      lines.push(
        "",
        ...[said, ...remarks].map(comment),
        `wire ${wire} = ${expressions[at]};`,
        `always @(posedge ${frame.clock}) if (${frame.isOn} && !ht_${kind === "assertion" ? "is" : "was"}_excused) begin`,
        `  \`HT_LABEL(${label}) ${kind === "assertion" ? "assert" : "assume"} (!${wire})`,
        `    \`HT_${kind === "limit" ? "WARNING" : "ERROR"}(${text});`,
        "end",
      );
      return wire;
    });
    return { lines, expressions: wires };
  }

  private clockOf({ clock }: Domain): string {
    return clock ? this.bitOf(clock) : CLOCK_PORT;
  }

  /** A clock or a reset, which is one bit of a port. */
  private bitOf(node: Node): string {
    return writeCircuit([node], this.names, (part) => this.portOf(part)).expressions[0];
  }

  /** The prefix keeps the name of a field or an escaped name from becoming a keyword. */
  private portOf(node: Node): string {
    const tap = this.plan.taps.of(node) as Tap;
    const isPlain = /^[A-Za-z_]\w*$/.test(tap.path);
    if (!this.ports.has(tap)) this.ports.set(tap, this.names.fresh(isPlain ? tap.path : `at_${tap.path}`));
    return this.ports.get(tap) as string;
  }

  private copyOf(node: Node): string {
    const tap = this.plan.taps.of(node) as Tap;
    if (!this.twoState.has(tap)) this.twoState.set(tap, this.names.fresh(`ht_${this.portOf(node)}`));
    return this.twoState.get(tap) as string;
  }
}
