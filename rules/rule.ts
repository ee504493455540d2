// A rule states its checks and words its finding. It never touches the solver, the disk or a report format.
import type { ContractProblem, Origin } from "../src/contract/model.js";
import type { Assumes } from "../src/assumptions/by-origin.js";
import type { Exemptions } from "../src/assumptions/ledger.js";
import type { Trigger } from "../src/decide/property.js";
import type { ChannelEvents } from "../src/events/channel-events.js";
import type { Blame, Cause } from "../src/blame/blame.js";
import type { Harness, PortScope } from "../src/harness/harness.js";
import type { FsmHarnesses } from "../src/harness/fsm-harnesses.js";
import type { Delay } from "../src/events/path-delays.js";
import type { MonitorHarness } from "../src/harness/monitor-harness.js";
import type { Gap, Module, Signal } from "../src/netlist/module.js";
import type { Node } from "../src/netlist/node.js";
import type { Simulation } from "../src/netlist/simulator.js";
import type { Hint, Later } from "../src/prove/prover.js";
import type { Flaw } from "../src/tlv/flaws.js";
import type { Span } from "../src/source/source-file.js";

export type Level = "error" | "warning" | "note";

export interface Remark {
  span: Span;
  message: string;
}

/** A row of a waveform. Where `live` is low, its value is outside its lifetime. */
export interface Wave {
  name: string;
  node: Node;
  live?: Node;
  unknown?: Node;
  /** The names of its values. */
  labels?: ReadonlyMap<bigint, string>;
}

/** The cycles that the violation covers, with both ends. */
export interface BrokenWindow {
  from: number;
  /** By default, the last cycle. */
  to?: number;
  /** A few words on these cycles. */
  label: string;
  /** It would go on forever. */
  endless?: true;
}

export interface Diagnosis {
  level: Level;
  subject: string;
  /** The statement to change. */
  at: Span;
  label?: string;
  message: string;
  help: string;
  related: Remark[];
  waves?: Wave[];
  /** Left out if the violation is one of the last cycle alone. */
  window?: BrokenWindow;
  /** What happens, in any order. */
  story?: (Remark & { cycle: number })[];
  cause?: Cause;
  /** The declaration of the wire at fault. Findings that share it and their place are one, whoever shows them. */
  defect?: Span;
  /** Those that lead down to `at`, outermost first. */
  instances?: Span[];
  /** The rule under which an earlier release reported this. Its waivers, baseline entries and levels still apply. */
  formerRule?: string;
}

/** A run that the simulator has replayed, with the fault in its last cycle. */
export interface Evidence {
  run: Simulation;
  last: number;
  blame: Blame;
}

/** How a fault shows to a monitor, which sees only the design's signals. */
export type Symptom =
  // Of these conditions, the one that holds at the end of the trace.
  | { kind: "happens"; when(monitor: MonitorHarness): Node[] }
  // In the last cycle, a value is not the same in a second run that should not differ.
  | {
      kind: "differs";
      otherRun(node: Node, cycle: number): Node;
      use(monitor: MonitorHarness): { value: Node; matters: Node };
    }
  // A wait lasts however often the cycles of `loop` repeat or, without one, whatever follows the trace.
  // `until` holds once the rest of the trace has followed.
  | {
      kind: "waits";
      loop?: { from: number; to: number };
      waiting(monitor: MonitorHarness): Node;
      until?(monitor: MonitorHarness): Node;
    };

/** One way in which a check can fail. */
export interface Fault {
  /** What it is about, if that is only a part of its check's subject. */
  subject?: string;
  bad: () => Node;
  /** Whether `bad` spares some runs for a reason that lies in the logic, which a monitor does not see. */
  hasExemption?(): boolean;
  /** Cheaper to decide, and true in some cycle of every run that has the fault. */
  possible?: Node;
  /** A special case of it that is easier to understand, and is reported instead if it can happen. */
  plainer?(): Fault | undefined;
  describe(evidence: Evidence): Diagnosis;
  /** Needed only where `bad` rests on more than the design's signals, as poison and endless waits do. */
  symptom?(evidence: Evidence): Symptom;
}

/** It ends as proved, violated, bounded, vacuous or withheld. */
export interface Check {
  subject: string;
  /** What it is about, where the subject is only their channel. */
  signals?: string[];
  origin: Origin;
  faults: Fault[];
  /** Without one, every run exercises it. */
  trigger?: Trigger;
  /** The one whose valid, payload or responses it judges. */
  channel?: ChannelEvents;
  /** The guesses that it gets beyond those of every check. */
  assumes?: Assumes;
  /** A part of the property: only the runs that keep these count. */
  constraints?: Node[];
  /** Without faults: the values whose paths prove it. */
  restsOn?: Node[];
  /** A fault counts only if it outlasts a reset long enough to flush a deep pipeline. */
  needsLongReset?: boolean;
  /** A run worth trying before any search. */
  hint?: Hint;
  /** It must cover all the faults. */
  later?: Later;
  /** Its faults are sides of one defect, so the first that is found ends the search. */
  isOneDefect?: boolean;
  /** It is dropped if by then one of these rules has a finding that shows one of these signals: the same defect. */
  yieldsTo?: { rules: string[]; signals: string[] };
  /** It asserts what a child requires in writing. Whoever has the real drivers is at fault, however far up. */
  isDemand?: boolean;
  /** The structure alone shows it broken, or cannot decide it. Without this and without faults, it is proved. */
  settled?: Diagnosis | Gap;
}

/** One check of an FSM. */
export interface MachineCheck {
  subject: string;
  origin: Origin;
  /** On the open circuit: a condition that settles the check if it ever holds. */
  escape?: Node;
  /** On the constrained harness, which is built only if the check gets this far. Without faults, it is proved. */
  faults(): Fault[];
}

/** Something that a run must be able to reach. */
export interface Cover {
  reached: Node;
  /** Nothing but a fault in the contract can put it out of reach, even without assumptions. */
  isCertain?: boolean;
  yieldsTo?: Check["yieldsTo"];
  /** Called when it is proved out of reach. `isAssumedAway` tells that it is not so without the assumptions. */
  describe(isAssumedAway: boolean): Diagnosis;
}

/** Results that the change under review moves by the same amount. */
export interface LatencyChange {
  /** The widest first. */
  outputs: Signal[];
  input: Signal;
  before: Delay;
  after: Delay;
  /** The instances of the module, anywhere in the repository. */
  users: { module: string; instance: string; span: Span }[];
}

/** What became of a module, for the rules that need no trace. */
export interface Review {
  module: string;
  hasContract: boolean;
  problems: ContractProblem[];
  /** Why the module as a whole was not analysed. */
  failure?: Gap;
  gaps: Gap[];
  withheld: { rule: string; subject: string; origin: Origin; gap?: Gap }[];
  latencyChanges?: LatencyChange[];
  /** What the TL-Verilog front end found before there was a circuit. */
  flaws?: Flaw[];
}

/** A module under one set of parameters, for the rules that need neither a contract nor a trace. */
export interface Structure {
  module: Module;
  /** Another module instantiates it with these parameters. */
  hasUser: boolean;
  exemptions: Exemptions;
}

export interface Rule {
  id: string;
  summary: string;
  /** The level under a written contract or a standard bus. */
  level: Level;
  /** What its test benches must add when they fail. */
  benchCaveat?: string;
  /** Those that look only at ports, so that they can be repeated at an instance. */
  portChecks?(scope: PortScope): Iterable<Check>;
  checks?(harness: Harness): Iterable<Check>;
  machines?(fsms: FsmHarnesses): Iterable<MachineCheck>;
  covers?(harness: Harness): Iterable<Cover>;
  structure?(structure: Structure): Iterable<Diagnosis>;
  review?(review: Review): Iterable<Diagnosis>;
}
