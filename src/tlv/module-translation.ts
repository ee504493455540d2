// One module's TL-X, from its regions to its flaws and its SystemVerilog.
import { VERDICTS, type Gap } from "../netlist/module.js";
import { UNKNOWN_MARK, type Expansion } from "./expansion.js";
import type { Flaw } from "./flaws.js";
import { codeInside, type Code, type Statement, type Stretch } from "./model.js";
import { ModuleWriter } from "./module-writer.js";
import type { Output } from "./output.js";
import { Parser } from "./parser.js";
import type { Region } from "./regions.js";
import { Review, type Surroundings } from "./review.js";
import { Shapes } from "./shapes.js";
import { Signals, targetsOf } from "./signals.js";
import { Staging } from "./staging.js";

export const UNKNOWNS = new RegExp(`${UNKNOWN_MARK}(\\d+)${UNKNOWN_MARK}`, "g");
const READ_SIGNAL = /(?<=[=?:(,{&|!~^+-] *)\*([A-Za-z_]\w*)(?![\w(.])/g;
const NO_NAME = /"[^"]*"|'s?[bodh]\s*[\w?]+|'[xz]|\$\w+|\b\d\w*/gi;

export class ModuleTranslation {
  readonly flaws: Flaw[];
  readonly statements: Statement[];
  /** The Verilog signals that a macro's body reads. They become its inputs. */
  readonly borrowed: string[];
  private readonly byRegion = new Map<Region, Statement[]>();
  readonly signals: Signals;
  private readonly staging: Staging;
  private readonly writer: ModuleWriter;

  /** `illegal` has, by its start, each statement that is no Verilog, with the reason. */
  constructor(
    readonly expansion: Expansion,
    private readonly regions: readonly Region[],
    private readonly surroundings: Surroundings,
    out: Output,
    private readonly illegal: ReadonlyMap<number, Gap>,
  ) {
    const parser = new Parser(expansion);
    for (const region of regions)
      this.byRegion.set(region, region.kind === "TLV" ? parser.readRegion(region) : [parser.readVerilog(region)]);
    parser.finish();
    this.statements = [...this.byRegion.values()].flat();
    if (surroundings === "body") forgetCallersStage(this.statements);
    const reads =
      surroundings === "body" ? regions.flatMap((region) => [...this.textOf(region).matchAll(READ_SIGNAL)]) : [];
    this.borrowed = [...new Set(reads.map(([, name]) => name))];

    const shapes = new Shapes(expansion.text);
    this.signals = new Signals(parser.top, this.statements);
    this.flaws = [...parser.flaws, ...new Review(expansion, this.signals, shapes, surroundings).flaws()];
    const isUnusable = (statement: Statement): boolean =>
      illegal.has(statement.start) || (surroundings === "body" && this.mayDriveVerilog(statement));
    this.staging = new Staging(this.signals.all, shapes, surroundings, (code) => this.needsCaller(code), isUnusable);
    this.writer = new ModuleWriter(expansion.text, out, this.signals, this.staging);
  }

  write(region: Region): void {
    if (region.kind === "end") this.writer.ending();
    else this.writer.region(this.byRegion.get(region) ?? []);
  }

  gaps(): Gap[] {
    const { expansion, statements, illegal } = this;
    const unknowns = this.regions.flatMap((region) =>
      [...this.textOf(region).matchAll(UNKNOWNS)].map(([, index]) => expansion.unknowns[Number(index)]),
    );
    const gaps: Gap[] = [
      ...unknowns.flatMap(({ cause, remedy, span }) => (cause ? { cause, remedy, span } : [])),
      ...statements.flatMap(({ start }) => illegal.get(start) ?? []),
    ];
    const isLost = (statement: Statement): boolean =>
      (statement.form === "verilog" && targetsOf(statement).some(({ name }) => name === "ANY")) ||
      (this.mayDriveVerilog(statement) &&
        !this.signals.instances.get(statement)?.every((instance) => this.staging.isBuilt(instance)));
    const lost = gaps.length > 0 || this.surroundings === "body" ? undefined : statements.find(isLost);
    if (lost)
      gaps.push({ cause: "this statement cannot be staged", span: expansion.originOf(lost.start, lost.end).span });
    return gaps.filter((gap, at) => gaps.findIndex(({ cause }) => cause === gap.cause) === at);
  }

  /** A value that is driven under a when is not meant to count in every cycle. */
  unwatchedOutputs(): string[] {
    const conditioned = this.statements.filter(({ setting }) => setting.whens.length > 0);
    const driven = conditioned.flatMap(({ form, left, right }) => this.namesIn(form === "assignment" ? left : right));
    return [...new Set([...VERDICTS, ...driven])];
  }

  private mayDriveVerilog({ form, left }: Statement): boolean {
    return form === "verilog" || form === "always_comb" || (form === "assignment" && this.namesIn(left).length > 0);
  }

  /** In a macro's body, a parameter or a function is the caller's to declare. */
  private needsCaller(code: Code): boolean {
    if (this.surroundings !== "body") return false;
    const inner = code.flatMap((part) => (part.kind === "reference" ? codeInside(part) : []));
    return (
      this.namesIn(code).some((name) => !this.borrowed.includes(name)) || (inner.length > 0 && this.needsCaller(inner))
    );
  }

  private namesIn(code: Code): string[] {
    return code.flatMap((part) =>
      part.kind === "text"
        ? (this.textOf(part)
            .replace(NO_NAME, " ")
            .match(/[A-Za-z_`]\w*/g) ?? [])
        : [],
    );
  }

  private textOf({ start, end }: Stretch): string {
    return this.expansion.text.slice(start, end);
  }
}

/** A body's statements outside its stage lines are in the caller's stage, which cannot be compared with a number. */
function forgetCallersStage(statements: readonly Statement[]): void {
  const inCallersPipeline = statements.filter(({ setting }) => !setting.scope.pipeline);
  const unstaged = inCallersPipeline.filter(({ setting }) => setting.stage === undefined);
  if (unstaged.length < statements.length) for (const statement of unstaged) statement.stage = undefined;
}
