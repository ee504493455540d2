// TL-X as it is written: scopes, statements and references. Offsets are those of the expanded text.

export interface Stretch {
  start: number;
  end: number;
}

/** Verilog with references in it. */
export type Code = Part[];

export type Part =
  | ({ kind: "text" } & Stretch)
  // `#lane`
  | ({ kind: "replica"; name: string } & Stretch)
  // `*top.cyc_cnt`, which reaches out of the design into Makerchip's test bench.
  | ({ kind: "counter" } & Stretch)
  // Text that a macro was to give.
  | ({ kind: "unknown" } & Stretch)
  | Reference;

export interface Reference extends Stretch {
  kind: "reference";
  /** Each `name` has its `/` or `|`. */
  path: { name: string; index?: Code | "*" }[];
  /** Ahead is positive. */
  alignment?: number;
  /** Where the alignment stands, or would. */
  aligned: Stretch;
  /** Without its `$`. */
  name: string;
  isAssigned: boolean;
  /** Between the brackets that follow the name. On the left side it declares the width. */
  range?: Code;
  /** Fields and escaped indices. */
  suffix: Code;
  /** A part of its path, alignment or name did not expand. */
  isUnknown: boolean;
}

export interface Bounds {
  high: Code;
  low: Code;
}

/** A level of behavioural hierarchy or a pipeline, over all the places that enter it. */
export class Scope {
  readonly children = new Map<string, Scope>();
  /** From the top down to this one. */
  readonly chain: Scope[];
  /** As in `|cpu/lane`; empty for the top. */
  readonly path: string;
  bounds?: Bounds;
  /** Its name or bounds did not expand. */
  isUnknown = false;
  /** Something that did not expand may assign signals here and below. */
  isOpen = false;
  /** No macro's argument has a part in its name. */
  isVerbatim = true;

  constructor(
    readonly name = "/top",
    readonly parent?: Scope,
  ) {
    this.chain = [...(parent?.chain ?? []), this];
    this.path = parent ? parent.path + name : "";
  }

  child(name: string): Scope {
    if (!this.children.has(name)) this.children.set(name, new Scope(name, this));
    return this.children.get(name)!;
  }

  get pipeline(): Scope | undefined {
    return this.chain.findLast(({ name }) => name.startsWith("|"));
  }

  get replicated(): Scope[] {
    return this.chain.filter(({ bounds }) => bounds);
  }

  *all(): Generator<Scope> {
    yield this;
    for (const child of this.children.values()) yield* child.all();
  }
}

/** One scope line of a hierarchy level, which is a loop if that is replicated. */
export interface Entry extends Stretch {
  scope: Scope;
  subset?: Bounds;
}

export interface When extends Stretch {
  scope: Scope;
  condition: Code;
}

/** What the scope lines around a statement say. */
export interface Setting {
  scope: Scope;
  entries: Entry[];
  stage?: number | "unknown";
  whens: When[];
  /** Its assignments hold only where there is no other. */
  isDefault: boolean;
}

export interface Statement extends Stretch {
  /** `verilog` is an `\SV_plus` block or region, or an instance; `mention` makes no logic. */
  form: "assignment" | "declaration" | "verilog" | "always_comb" | "mention";
  setting: Setting;
  /** Undefined if it did not expand. */
  stage: number | undefined;
  /** The name after `**`. */
  type?: Stretch;
  left: Code;
  /** All of a block. */
  right: Code;
}

/** All the parts of some code, those in indices too. */
export function partsOf(code: Code): Part[] {
  return code.flatMap((part) => (part.kind === "reference" ? [part, ...partsOf(codeInside(part))] : [part]));
}

/** The indices of its path, its range and its suffix. */
export function codeInside({ path, range = [], suffix }: Reference): Code {
  return [...path.flatMap(({ index = [] }) => (index === "*" ? [] : index)), ...range, ...suffix];
}

export function referencesOf(code: Code): Reference[] {
  return partsOf(code).filter((part) => part.kind === "reference");
}

export function isUnknown(code: Code): boolean {
  return partsOf(code).some((part) => part.kind === "unknown" || (part.kind === "reference" && part.isUnknown));
}
