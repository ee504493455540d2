// What the macro processor hands to the parser.
import type { SourceFile, Span } from "../source/source-file.js";

/** Stands for text that could not be expanded: this character, an index into `unknowns`, and this character again. */
export const UNKNOWN_MARK = "\uE000";

export function markOf(index: number): string {
  return `${UNKNOWN_MARK}${index}${UNKNOWN_MARK}`;
}

export interface Unknown {
  /** A whole clause: "the macro `m4+flow` is not known". Undefined for a stand-in argument, which is no gap. */
  cause?: string;
  remedy?: string;
  span: Span;
  /** Set for a call such as `m4+name(…)`, whose mark stands alone on its line: the text of its arguments. */
  blockArguments?: string;
}

export interface Origin {
  /** Where the user wrote it: in a macro's body or its argument. For shipped macros and computed text, the call. */
  span: Span;
  /** The `\TLV` macro calls that led there, outermost first. */
  calls: Span[];
  /** It comes from the description of a library's macro. */
  isShipped: boolean;
}

/** Of text that the user wrote outside any macro. */
export function originAt(span: Span): Origin {
  return { span, calls: [], isShipped: false };
}

/** Plain TL-X 1d: `\SV`, `\SV_plus` and `\TLV` regions, without the format line, comments or `\viz` blocks. */
export interface Expansion {
  text: string;
  /** For a half-open range of `text`. If its ends come from different places, the start decides. */
  originOf(start: number, end: number): Origin;
  unknowns: Unknown[];
}

export function emptyExpansion(span: Span): Expansion {
  return { text: "", unknowns: [], originOf: () => originAt(span) };
}

export interface ExpandedFile {
  /** Set if nothing of the file can be read, as for a version before 1d or a macro that calls itself without end. */
  failure?: { span: Span; cause: string; remedy: string };
  design: Expansion;
  /** The module whose header is Makerchip's, in which an unassigned pipesignal is stimulus. */
  makerchipModule?: string;
  /** The bodies of the file's `\TLV` macros that nothing in it calls, each as one `\TLV` region. `span` is the name. */
  uncalled: { name: string; span: Span; body: Expansion }[];
}

export interface MacroHost {
  /** The repository's file that an include's path or URL names, if it has one. */
  findInclude(name: string, from: SourceFile): SourceFile | undefined;
}
