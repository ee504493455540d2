// Finds the references and assignments that TL-X forbids.
import { distance } from "fastest-levenshtein";
import { UNKNOWN_MARK, type Expansion, type Origin } from "./expansion.js";
import type { Flaw } from "./flaws.js";
import type { Stretch } from "./model.js";
import type { Shapes } from "./shapes.js";
import { fullName, isOpen, type PipeSignal, type Signals, type Use } from "./signals.js";

/** Under Makerchip's header, what nothing assigns is stimulus. A macro's `body` may be called from anywhere. */
export type Surroundings = "ports" | "makerchip" | "body";

const LEAST_MISSPELT_LENGTH = 5;
const MOST_EDITS_TO_SUGGEST = 2;

export class Review {
  constructor(
    private readonly expansion: Expansion,
    private readonly signals: Signals,
    private readonly shapes: Shapes,
    private readonly surroundings: Surroundings,
  ) {}

  flaws(): Flaw[] {
    return this.signals.all.flatMap((signal) => {
      const reads = signal.reads.filter(
        ({ instance: { statement } }) => statement.form !== "mention" && !statement.setting.isDefault,
      );
      // A condition is read once for each statement under it, and a reference once for each name of a `$ANY`.
      const misread = new Map(
        reads.toReversed().flatMap((use) => this.misread(use).map((flaw) => [use.reference, flaw] as const)),
      );
      return [...misread.values(), ...this.reassigned(signal), ...this.unassigned(signal, reads)];
    });
  }

  private misread(use: Use): Flaw[] {
    const { reference, signal, stage, instance, when, strayedFrom } = use;
    const { statement } = instance;
    const { text } = this.expansion;
    const at = this.originOf(reference);
    const written = text.slice(reference.start, reference.end);
    const alignedBy = (by: number): string =>
      text.slice(reference.start, reference.aligned.start) +
      (by === 0 ? "<>0" : by > 0 ? `>>${by}` : `<<${-by}`) +
      text.slice(reference.aligned.end, reference.end);
    if (strayedFrom && this.surroundings !== "body" && !isOpen(statement.setting.scope)) {
      const cause = `\`${reference.path[0].name}\` is neither around this statement nor directly inside its scope`;
      return [{ kind: "syntax", at, cause, remedy: `start the path further out: \`${strayedFrom.name}${written}\`.` }];
    }
    const assignment = signal.assignments.at(0);
    const assignedIn = signal.assignments.every((each) => each.stage === assignment?.stage)
      ? assignment?.stage
      : undefined;
    const shortfall = stage !== undefined && assignedIn !== undefined ? assignedIn - stage : 0;
    const [from, into] = [(when?.scope ?? statement.setting.scope).pipeline, signal.scope.pipeline];
    const areKnown = this.surroundings === "body" ? from?.isVerbatim && into?.isVerbatim : true;
    const isHidden = [statement.setting.scope, signal.scope].some((scope) => scope.path.includes(UNKNOWN_MARK));
    if (from?.name !== into?.name && reference.alignment === undefined && areKnown && !isHidden)
      return [
        {
          kind: "unaligned",
          at,
          ...about(signal),
          written,
          mended: alignedBy(Math.max(0, shortfall)),
          from: from?.name ?? "",
          into: into?.name ?? "",
        },
      ];
    if (shortfall <= 0 || assignment?.instance.statement.setting.isDefault) return [];
    const alignment = reference.alignment ?? 0;
    return [
      {
        kind: "early",
        at,
        ...about(signal),
        written,
        mended: alignedBy(alignment + shortfall),
        alignment,
        usedIn: statement.stage!,
        assignedIn: assignedIn!,
        assignment: this.originOf(assignment!.reference),
        isCondition: when !== undefined,
      },
    ];
  }

  private reassigned(signal: PipeSignal): Flaw[] {
    return signal.assignments.flatMap((use) => {
      const rival = this.shapes.rivalOf(use);
      return rival
        ? {
            kind: "reassigned",
            at: this.originOf(use.reference),
            ...about(signal),
            first: this.originOf(rival.reference),
          }
        : [];
    });
  }

  private unassigned(signal: PipeSignal, reads: readonly Use[]): Flaw[] {
    const { scope, name, assignments } = signal;
    if (assignments.length > 0 || reads.length === 0 || isOpen(scope) || this.surroundings === "body") return [];
    const isStimulus = this.surroundings === "makerchip";
    const assigned = this.signals
      .in(scope)
      .filter((other) => other.assignments.some(({ instance }) => !instance.statement.setting.isDefault));
    const near = assigned
      .map((other) => other.name)
      .filter((other) =>
        isStimulus
          ? isMisspelling(name, other)
          : distance(name, other) <= Math.min(MOST_EDITS_TO_SUGGEST, name.length / 2),
      )
      .sort((a, b) => distance(name, a) - distance(name, b));
    if (isStimulus && near.length === 0) return [];
    const origins = reads.map(({ reference }) => this.originOf(reference));
    const at = origins.find(({ isShipped }) => !isShipped) ?? origins[0];
    return [
      {
        kind: "unassigned",
        at,
        ...about(signal),
        scope: scope.path,
        nearest: near.length > 0 ? `$${near[0]}` : undefined,
        isStimulus,
      },
    ];
  }

  private originOf({ start, end }: Stretch): Origin {
    return this.expansion.originOf(start, end);
  }
}

function about(signal: PipeSignal): { signal: string; name: string } {
  return { signal: fullName(signal), name: `$${signal.name}` };
}

/** Names that differ in a digit or in a one-letter suffix are meant to differ. */
function isMisspelling(name: string, other: string): boolean {
  if (name.length < LEAST_MISSPELT_LENGTH || distance(name, other) !== 1) return false;
  let at = 0;
  while (name[at] === other[at]) at++;
  const edited = (name.length >= other.length ? name[at] : "") + (other.length >= name.length ? other[at] : "");
  return !/\d/.test(edited) && !([name, other].every((each) => /_[a-z]$/i.test(each)) && at === name.length - 1);
}
