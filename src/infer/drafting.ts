// Builds one module's contract claim by claim, and keeps what the check accepts.
import type { ContractBook } from "../contract/contract-book.js";
import { portBitsIn } from "../contract/port-bits.js";
import type { Module } from "../netlist/module.js";
import { proposeResponses, proposeCompletion } from "./responses.js";
import { proposeChannels, type ChannelClaim } from "./channels.js";
import { withLines, type Claim, type Draft, type Line } from "./draft.js";
import type { Bounds, Ruling } from "./referee.js";
import { proposeResources, RESOURCE_RULES } from "./resources.js";
import { proposeSchedules, type ScheduleClaim } from "./schedules.js";
import type { Variation } from "./variations.js";

export interface Subject {
  name: string;
  /** Under each set of parameters that is checked. */
  modules: Module[];
  /** Without inferred contracts. */
  book: ContractBook;
  vary: () => Variation[];
  /** `book` with a draft. */
  bookWith: (draft: Draft) => ContractBook;
  /** With `rules`, only those are run, and only on the module itself. */
  judge: (draft: Draft, rules?: readonly string[]) => Ruling;
}

/** A string says why the module gets no contract. */
export function draftOf(subject: Subject): Draft | string {
  return new Drafting(subject).draft();
}

class Drafting {
  private lines: Line[] = [];
  private unproved: Bounds = [];
  private readonly remarks: string[] = [];
  /** Clauses that say what is left out, and why. */
  private readonly omissions: string[] = [];

  constructor(private readonly subject: Subject) {}

  draft(): Draft | string {
    const { name, modules, book } = this.subject;
    const schedule = this.schedule();
    const ports = typeof schedule === "object" ? schedule.ports : [];
    const channels = this.channels(proposeChannels(modules, book).filter((claim) => !isReplaced(claim, ports)));
    const lines = channels.flatMap((claim) => claim.lines);
    const extras =
      typeof schedule === "object" ? [proposeCompletion(schedule, this.lines)] : proposeResponses(modules, book, lines);
    for (const alternatives of extras) alternatives.some((claim) => this.add(claim) === undefined);
    this.resources();

    if (this.lines.length === 0)
      return (
        this.omissions.at(0) ??
        (typeof schedule === "string" ? schedule : "its channels differ with its parameters, or lie in vectors")
      );
    if (this.unproved.length > 0) {
      const depth = Math.min(...this.unproved.map(({ cycles }) => cycles));
      const rules = [...new Set(this.unproved.map(({ rule }) => rule))].join(", ");
      this.remarks.push(`Searched for ${depth} cycles or more, but not proved: ${rules}.`);
    }
    const omissions = this.omissions.map((clause) => `${clause[0].toUpperCase()}${clause.slice(1)}.`);
    // A draft leaves the worker, so it must not refer to the netlist as a channel's line does.
    const plain = this.lines.map(({ section, key, value, comment }) => ({ section, key, value, comment }));
    return { module: name, lines: plain, remarks: [...omissions, ...this.remarks] };
  }

  /** The first schedule that is accepted, or else the most telling reason why there is none. */
  private schedule(): ScheduleClaim | string | undefined {
    const { modules, book, vary } = this.subject;
    const [objections, reasons]: string[][] = [[], []];
    for (const claim of proposeSchedules(modules, book, vary)) {
      if (typeof claim === "string") {
        reasons.push(claim);
        continue;
      }
      const objection = this.add(claim);
      if (objection === undefined) {
        this.remarks.push(...claim.remarks);
        return claim;
      }
      objections.push(objection);
    }
    const unfit = reasons.find((reason) => reason.includes("sets of parameters"));
    if (objections.length > 0 || unfit)
      this.omissions.push(`its schedule is left out, as ${objections.at(0) ?? unfit}`);
    // The second reason, if there is one, comes from trying the unit out.
    return reasons.at(1) ?? reasons.at(0);
  }

  /** All at once, which is the usual case, or else one by one. */
  private channels(claims: ChannelClaim[]): ChannelClaim[] {
    if (claims.length > 1 && !this.add({ title: "", lines: claims.flatMap(({ lines }) => lines) })) return claims;
    return claims.filter((claim) => {
      const objection = this.add(claim);
      if (objection) this.omissions.push(`${claim.title} is left out, as ${objection}`);
      return !objection;
    });
  }

  private resources(): void {
    const { name, modules, book, bookWith } = this.subject;
    const { lines } = this;
    const known = lines.length > 0 ? bookWith({ module: name, lines, remarks: [] }) : book;
    for (const claim of proposeResources(
      modules,
      known,
      lines.some(({ section }) => section === "channels"),
    )) {
      // The first line of a contract makes it a written one, which all rules and all parents notice.
      const objection = this.add(claim, this.lines.length > 0 ? RESOURCE_RULES : undefined);
      if (objection) this.omissions.push(`${claim.title} is left out, as ${objection}`);
    }
  }

  /** Gives the objection to a claim, or takes it in. `rules` are the only ones that it can affect. */
  private add({ lines: more, depth = 0 }: Claim, rules?: readonly string[]): string | undefined {
    const lines = withLines(this.lines, more);
    const ruling = this.subject.judge({ module: this.subject.name, lines, remarks: [] }, rules);
    if ("objection" in ruling) return ruling.objection;
    const shallow = (bounds: Bounds): number => bounds.filter(({ cycles }) => cycles < depth).length;
    const bounds = [...this.unproved.filter(({ rule }) => rules && !rules.includes(rule)), ...ruling.bounds];
    if (shallow(bounds) > shallow(this.unproved))
      return "the search ends too soon to confirm it (`--effort deep` goes further)";
    [this.lines, this.unproved] = [lines, bounds];
    return undefined;
  }
}

/** A schedule says all there is to say about the incoming channels whose ports it describes. */
function isReplaced({ lines }: ChannelClaim, ports: readonly string[]): boolean {
  return lines
    .flatMap(({ channels }) => channels)
    .filter(({ isOutgoing }) => !isOutgoing)
    .flatMap(({ valid, data }) => [valid, ...data].flatMap(({ node }) => portBitsIn(node)))
    .some(({ port }) => ports.includes(port.name));
}
