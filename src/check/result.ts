import type { Level } from "../../rules/rule.js";
import type { Reproduction } from "../replay/reproduction.js";

/** What a run found, as plain data. `--format json` prints it as it is, so keys may be added but never renamed. */
export interface Report {
  version: 1;
  /** Those that are neither waived nor in the baseline. */
  findings: Finding[];
  modules: ModuleResult[];
  /** What every proof takes for granted, beside its own assumptions. Left out if nothing was checked. */
  model?: string[];
  /** Findings that fail nothing. Left out if there are none. */
  suppressed?: SuppressedFinding[];
  /** Entries of the checked modules that no longer occur. Left out if there are none. */
  fixed?: BaselineEntry[];
}

export interface SuppressedFinding extends Finding {
  by: "waiver" | "baseline";
  /** The waiver's. */
  reason?: string;
}

/** One known finding, as `contracts/schemas/baseline.schema.json` has it. */
export interface BaselineEntry {
  module: string;
  rule: string;
  subject: string;
  /** The valid of the channel whose payload the subject is. */
  offer?: string;
  /** Where the module is defined. It tells modules of one name apart. */
  file: string;
  /** A hash of the blamed statement, without its spacing and comments. */
  statement: string;
  /** Set if a quick run may miss it. */
  effort?: "deep";
}

export type { Level };

/** A region within one line. Paths are relative to the repository root; lines and columns start at 1. */
export interface Location {
  file: string;
  line: number;
  column: number;
  /** One past the last column. */
  endColumn: number;
  /** The whole line, as it was checked. */
  source: string;
}

export interface RelatedLocation extends Location {
  message: string;
}

export interface Finding extends Location {
  rule: string;
  level: Level;
  /** Set if it is a note only because the baseline does not cover its rule yet: the level that it has otherwise. */
  fullLevel?: Level;
  /** Empty for a finding outside any module. */
  module: string;
  /** The port, channel or signal at fault. */
  subject: string;
  /** The first sentence stands alone. Names stand in backticks. */
  message: string;
  /** A few words on what happens at the location. */
  label?: string;
  help: string;
  /** Survives moved lines and files. */
  fingerprint: string;
  related: RelatedLocation[];
  /** The parameters under which it was found, where they are not the module's defaults. */
  parameters?: Record<string, string>;
  trace?: Trace;
  /** What `--traces` wrote for it. */
  traceFiles?: { vcd?: string; bench?: string; fileList?: string };
  /** @internal The texts of those files, until they are written. */
  reproduction?: Reproduction;
}

/** A replayed run. Cycle 0 is the first after reset. */
export interface Trace {
  cycles: number;
  /** A value a cycle, in hexadecimal: "x" if it is unknown, "." while it is outside its lifetime. */
  signals: Record<string, string[]>;
  /** For each signal that holds a state or an enum, the names of its values, by their entries in `signals`. */
  labels?: Record<string, Record<string, string>>;
  /** The width of each signal in bits. */
  widths: Record<string, number>;
  /** The cycles that the broken duty covers, with both ends. An `endless` one would go on forever. */
  window?: { from: number; to: number; label?: string; endless?: true };
  /** What happens, in order. */
  steps: TraceStep[];
}

export interface TraceStep extends RelatedLocation {
  cycle: number;
}

export interface ModuleResult {
  name: string;
  file: string;
  line: number;
  status: "analysed" | "partial" | "skipped";
  /** Why it is partial or skipped. */
  reason?: string;
  /** `withheld` checks rest on a value that could not be modelled, and count as not analysed. */
  checks: Record<Exclude<Verdict, "vacuous">, number> & { /** Left out if there are none. */ vacuous?: number };
  /** One for each check, under each set of parameters. `checks` counts them. */
  results: CheckResult[];
  /** Each bounded check: nothing was found within `cycles` cycles of reset. */
  bounds: { rule: string; subject: string; cycles: number }[];
  /** The names of the channels that were recognised or declared. */
  channels: string[];
  /** Those channels again, with their signals. */
  channelSignals: ChannelSignals[];
  /** The values given to its parameters in each configuration that was checked. `{}` stands for the defaults. */
  parameterSets: Record<string, string>[];
  /** The inputs that were taken for its clocks. Left out if it has no behavioural check. */
  clocks?: string[];
  /** The same for its resets. */
  resets?: { name: string; activeLow: boolean }[];
  /** Checks that a guess kept from being made. Left out if there are none. */
  exemptions?: Exemption[];
  /** The rules that the config turns off in its file. Left out if there are none. */
  rulesOff?: string[];
  /** Its code that no checked configuration contains. Left out if there is none. */
  unreached?: UnreachedBranch[];
  /** Values tried in place of defaults that are missing or unusable. */
  guessedParameters?: Record<string, string>;
  /** No user, contract or default gives it usable parameters, so its wires and unlisted state machines were not checked. */
  lacksParameters?: true;
}

/** A `vacuous` check cannot fail, since what triggers it never happens. */
export type Verdict = "proved" | "violated" | "bounded" | "vacuous" | "withheld";

/** What became of one check. */
export interface CheckResult {
  rule: string;
  subject: string;
  /** Set for a child's check that is repeated with the drivers that it has in this instance. */
  instance?: string;
  verdict: Verdict;
  /** As in `parameterSets`. */
  parameters: Record<string, string>;
  /** Of a `bounded` check: nothing was found within this many cycles of reset. */
  cycles?: number;
  /** What was shrunk, if the verdict holds only at a reduced size. */
  reduced?: string;
  /** Why it is `vacuous` or `withheld`, or why a check that has no counterexample is only `bounded`. */
  reason?: string;
  /** Those that a proof needs. For another verdict, those in force that bear on the check. */
  assumptions: AssumptionRecord[];
}

export interface AssumptionRecord {
  kind: string;
  /** The bare name of the port or signal. */
  subject: string;
  /** A clause, with names in backticks. */
  text: string;
  /** Neither a contract nor an assertion states it. */
  isGuessed: boolean;
  file: string;
  line: number;
}

export interface Exemption extends AssumptionRecord {
  /** The rules that it keeps from the subject. */
  rules: string[];
}

export interface ChannelSignals {
  name: string;
  /** A `watched` channel is neither sent nor received. */
  direction: "in" | "out" | "watched";
  /** Whether a contract declares it, a standard bus has these ports, or a naming convention suggests it. */
  basis: "contract" | "standard" | "guess";
  valid: string;
  ready?: string;
  payload: string[];
}

export interface UnreachedBranch {
  kind: "ifdef" | "generate";
  /** As the source has it: `` `ifdef FAST ``, `if (DEPTH > 2)`, or `else of if (DEPTH > 2)`. */
  condition: string;
  file: string;
  line: number;
}
