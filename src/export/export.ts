// A module's contract as one file of SystemVerilog, which begins by saying how to run it and what it leaves out.
import type { ModuleJob } from "../check/module-check.js";
import type { Harness } from "../harness/harness.js";
import { comment } from "../replay/verilog-text.js";
import { InputError } from "../source/input-error.js";
import { attachmentsOf, instanceMacroOf, yosysObstacle } from "./attachments.js";
import { CheckerModule, MOST_IDS, trackedIdsOf } from "./checker-module.js";
import { Plan } from "./plan.js";
import { isInside } from "./taps.js";

export interface Wishes {
  /** Of the checker module. */
  name?: string;
  portsOnly?: boolean;
}

export interface Exported {
  text: string;
  checker: string;
  /** Those that every tool checks. */
  assertions: number;
  assumptions: number;
  /** What it could not express, and what else its user must know. The text begins with them too. */
  notes: string[];
}

const MACROS = [
  "`ifdef YOSYS",
  "`define HT_ERROR(text)",
  "`define HT_WARNING(text)",
  "`else",
  "`define HT_ERROR(text) else $error(text)",
  "`define HT_WARNING(text) else $warning(text)",
  "`ifndef VERILATOR",
  "`define HT_HAS_UNKNOWNS",
  "`ifdef HDLTIMING_UNKNOWN_DATA",
  "`define HT_CHECKS_DATA",
  "`endif",
  "`endif",
  "`endif",
  "`ifdef __ICARUS__",
  "`define HT_LABEL(name)",
  "`else",
  "`define HT_LABEL(name) name:",
  "`endif",
];
const UNDEFINED_AGAIN = ["HT_ERROR", "HT_WARNING", "HT_LABEL", "HT_HAS_UNKNOWNS", "HT_CHECKS_DATA"];
/** A `bind` also reaches the instances with other widths, which the checker then turns down. */
const QUIETED = ["WIDTH", "SELRANGE", "UNUSED", "UNSIGNED", "CMPCONST", "DECLFILENAME", "SYNCASYNCNET", "TIMESCALEMOD"];

export function exportChecker(
  harness: Harness,
  { rules, variants }: Pick<ModuleJob, "rules" | "variants">,
  { name, portsOnly }: Wishes = {},
): Exported {
  const { module, contract } = harness;
  const plan = new Plan(harness, rules, portsOnly);
  const isAlone = harness.graph.boundaries.every(({ channels }) => channels.length === 0);
  if (!contract.isWritten && plan.checks.length === 0 && (isAlone || plan.omissions.length === 0))
    throw new InputError(
      `\`${module.name}\` has no contract to export: none is written, and the names of its ports and its children's give nothing to check.`,
      `write one, or let \`hdltiming infer ${module.span.file.path}\` draft it.`,
    );
  const checker = name ?? `${module.name.replace(/\W+/g, "_").replace(/^(?=\d)/, "_")}_checker`;
  const { lines, ports } = new CheckerModule(plan, checker);
  const needsClock = plan.domains.some(({ clock }) => !clock);
  const common = plan.checks.filter(({ only }) => !only);
  const assertions = common.filter(({ kind }) => kind === "assertion").length;
  const notes = notesOn(plan, assertions, needsClock);
  if (variants.modules.length > 1)
    notes.push(
      `This is the first of ${variants.modules.length} sets of parameters: export another with --top or -G, and --name.`,
    );
  if (variants.guessed) notes.push("Its parameters are guessed: give --top a module that uses it, or -G.");
  if ([...ports.keys()].some(isInside) && module.header().settable().length > 0)
    notes.push(
      "It names signals inside the module. If an instance with other parameters lacks them, export with --ports-only.",
    );
  const text = [
    ...usageOf(harness, checker).map(comment),
    ...(notes.length > 0 ? ["//", ...notes.map(comment)] : []),
    "",
    "/* verilator lint_save */",
    ...QUIETED.map((warning) => `/* verilator lint_off ${warning} */`),
    ...MACROS,
    "",
    ...lines,
    "",
    ...attachmentsOf({ module, checker, ports, needsClock }),
    ...UNDEFINED_AGAIN.map((macro) => `\`undef ${macro}`),
    "/* verilator lint_restore */",
    "",
  ].join("\n");
  return { text, checker, assertions, assumptions: common.length - assertions, notes };
}

function usageOf({ module, contract }: Harness, checker: string): string[] {
  const parameters = Object.entries(module.parameters).map(
    ([name, value]) => `${name}=${value.replace(/\{.{40,}/, "{...}")}`,
  );
  const flatten = contract.clocks.length > 1 ? "clk2fflogic" : "async2sync";
  return [
    `The ${contract.isWritten ? "written" : "recognised"} contract of ${module.name} (${module.span.file.path}), exported by hdltiming.`,
    `Parameters: ${[...parameters, `${parameters.length > 0 ? "otherwise " : ""}the defaults`].join(", ")}. An instance with others gets a warning, and no checks.`,
    "The module's side of the contract is asserted, and the environment's side is assumed.",
    "",
    "For Verilator, add this file and --assert. The bind at its end reaches every instance.",
    `For Icarus, add this file, -g2012, -s ${checker}_attached and -D${instanceMacroOf(checker)}=path.of.instance.`,
    ...(yosysObstacle(module)
      ? []
      : [
          "Yosys ignores bind, so it gets a top module:",
          `  read_verilog -sv -formal DESIGN THIS_FILE; prep -flatten -top ${checker}_proof; memory_map; ${flatten}`,
          "  sat -seq 12 -prove-asserts -set-assumes -set-init-zero -show-ports -verify",
        ]),
  ];
}

function notesOn(
  { checks, omissions, interrupters, monitor: { module } }: Plan,
  assertions: number,
  needsClock: boolean,
): string[] {
  const subjects = new Map<string, Set<string>>();
  for (const { rule, subject, reason } of omissions) {
    const key = JSON.stringify([rule, reason]);
    subjects.set(key, (subjects.get(key) ?? new Set<string>()).add(subject));
  }
  const notes = [...subjects].map(([key, names]) => {
    const [rule, reason] = JSON.parse(key) as string[];
    return `Not expressed: ${rule} for ${[...names].join(", ")}: ${reason}.`;
  });
  const wide = checks.filter((check) => trackedIdsOf(check).some(({ width }) => 2 ** width > MOST_IDS));
  const steady = checks.filter(({ only }) => only === "proof");
  const obstacle = yosysObstacle(module);
  const listed = (some: typeof checks): string => some.map(({ subject }) => subject).join(", ");
  if (wide.length > 0) notes.push(`Not expressed: ids from ${MOST_IDS} up, in a simulation of ${listed(wide)}.`);
  if (assertions === 0)
    notes.push("No check of this contract can be asserted on two-state signals, so a quiet run shows little.");
  if (needsClock)
    notes.push(`The module has no clock: define HDLTIMING_CLOCK as the one that its ports follow, such as tb.clk.`);
  if (interrupters.length > 0 && checks.some(({ isUnconditional }) => !isUnconditional))
    notes.push(`The checks pause for ${interrupters.join(", ")}. Those that count go on only after a reset.`);
  if (steady.length > 0)
    notes.push(`A proof holds ${listed(steady)} stable, as hdltiming does. A simulation is checked whatever these do.`);
  if (checks.some(({ rule }) => rule.startsWith("memory-")))
    notes.push("The checks of memories repeat the conditions of the accesses, so export again after editing those.");
  if (obstacle) notes.push(`There is no top module for Yosys, which cannot read ${obstacle}.`);
  return notes;
}
