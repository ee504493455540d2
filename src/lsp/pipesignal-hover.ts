// A pipesignal's stages: where it is assigned, under which conditions, and where it is used.
import type { Repository } from "../check/repository.js";
import type { SourceFile } from "../source/source-file.js";
import { UNKNOWN_MARK, type Expansion } from "../tlv/expansion.js";
import { isState, type Use } from "../tlv/signals.js";
import { code, type Description, section } from "./markdown.js";

/** A name in a macro's body stands for one signal in each call. */
const MOST_SIGNALS = 4;
const UNKNOWN = new RegExp(`${UNKNOWN_MARK}\\d+${UNKNOWN_MARK}`, "g");

export function pipesignalAt(
  { library, tlvFiles }: Repository,
  file: SourceFile,
  offset: number,
): Description | undefined {
  const tlv = tlvFiles.of(file);
  if (!tlv) return undefined;
  library.parse(file.path);
  const around = tlv.modules
    .flatMap(({ signals, expansion }) =>
      signals.all
        .flatMap(({ assignments, reads }) => [...assignments, ...reads])
        .map((use) => ({ use, expansion, span: expansion.originOf(use.reference.start, use.reference.end).span })),
    )
    // Text that a macro computed has the place of the whole call.
    .filter(({ span }) => span.file === file && span.start <= offset && offset < span.end)
    .filter(({ span }) => file.text.slice(span.start, span.end).includes("$"));
  if (around.length === 0) return undefined;
  // One reference may stand in the index of another.
  const { span } = around.reduce((inner, next) => (next.span.start > inner.span.start ? next : inner));
  const sections = new Set(
    around.filter((each) => each.span.start === span.start).map(({ use, expansion }) => describe(use, expansion)),
  );
  const more = sections.size > MOST_SIGNALS ? [`And ${sections.size - MOST_SIGNALS} more.`] : [];
  return { span, sections: [...[...sections].slice(0, MOST_SIGNALS), ...more] };
}

function describe(use: Use, { text }: Expansion): string {
  const { signal } = use;
  const { assignments, reads } = signal;
  const whens = assignments.flatMap(({ instance }) => instance.statement.setting.whens);
  const conditions = [...new Set(whens.map(({ start, end }) => written(text.slice(start, end))))];
  const name = written(`${signal.scope.path}$${signal.name}`);
  return section(`${name}: ${isState(signal) ? "state signal" : "pipesignal"}`, [
    assignments.length > 0 ? `Assigned in ${stagesOf(assignments)}.` : "No statement that could be read assigns it.",
    ...(conditions.length > 0 ? [`Assigned under the when condition ${conditions.join(" and ")}.`] : []),
    reads.length > 0 ? `Used in ${stagesOf(reads)}.` : "Not used.",
    ...(use.reference.isAssigned || use.when ? [] : thisRead(use)),
  ]);
}

function thisRead({ stage, signal: { assignments } }: Use): string[] {
  const from = assignments.at(0)?.stage;
  if (stage === undefined || from === undefined || assignments.some((each) => each.stage !== from)) return [];
  const count = Math.abs(stage - from);
  const distance = `${count} ${count === 1 ? "cycle" : "cycles"} ${stage > from ? "after" : "before"} it is assigned`;
  return [`Here it is read in ${code(`@${stage}`)}, ${count === 0 ? "in the cycle of its assignment" : distance}.`];
}

/** With their alignments, so `>>1$x` in `@2` counts as `@3`. */
function stagesOf(uses: readonly Use[]): string {
  const known = [...new Set(uses.flatMap(({ stage }) => stage ?? []))].sort((a, b) => a - b);
  const unknown = uses.some(({ stage }) => stage === undefined) ? ["a stage that is not known here"] : [];
  return [...known.map((stage) => code(`@${stage}`)), ...unknown].join(", ");
}

function written(text: string): string {
  return code(text.replace(UNKNOWN, "…"));
}
