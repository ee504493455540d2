// The syntax tree of the synthesisable language. Parentheses, attributes, delays and strengths leave no node.
import type { Module } from "../../netlist/module.js";
import type { Span } from "../../source/source-file.js";

type Node<Kind extends string, Fields = unknown> = { kind: Kind; span: Span } & Fields;

/** Legal text that has no model, or an undefined macro. `what` reads as a noun: "the undefined macro `FOO`". */
export type Unsupported = Node<"unsupported", { what: string; /** Identifiers inside it. */ names: string[] }>;

/** Bits in `unknown` (x) and `floating` (z, ?) are 0 in `value`. All three are extended or cut to `width` (32 or more if unsized). */
export type NumberLiteral = Node<
  "number",
  { width: number; sized: boolean; signed: boolean; value: bigint; unknown: bigint; floating: bigint }
>;
export type Name = Node<"name", { name: string; /** `$unit` or a package. */ scope?: string }>;
export type RangeMode = ":" | "+:" | "-:";
export type Call = Node<"call", { /** A system function's name starts with `$`. */ callee: Expr; args: Connection[] }>;
export type Pattern = Node<
  "pattern",
  { type?: TypeExpr; repeat?: Expr; items: { key?: Expr | "default"; value: Expr }[] }
>;
/** `[low:high]` in `inside`; a bound may be the name `$`. */
export type ValueRange = Node<"valueRange", { low: Expr; high: Expr }>;

export type Expr =
  | NumberLiteral
  | Node<"fill", { bit: "0" | "1" | "x" | "z" }>
  | Node<"real", { value: number }>
  | Node<"string", { value: string }>
  | Name
  | Node<"member", { base: Expr; name: string }>
  | Node<"index", { base: Expr; index: Expr }>
  | Node<"range", { base: Expr; mode: RangeMode; left: Expr; right: Expr }>
  | Node<"unary", { op: string; operand: Expr }>
  | Node<"binary", { op: string; left: Expr; right: Expr }>
  | Node<"conditional", { condition: Expr; then: Expr; otherwise: Expr }>
  | Node<"concat", { parts: Expr[] }>
  | Node<"replicate", { count: Expr; parts: Expr[] }>
  | Node<"stream", { direction: "<<" | ">>"; slice?: Expr; parts: Expr[] }>
  | Pattern
  | Call
  | Node<
      "cast",
      { /** A size, a type's name, a `type` node, or a signing. */ to: Expr | "signed" | "unsigned"; operand: Expr }
    >
  | Node<"inside", { operand: Expr; set: Expr[] }>
  | ValueRange
  // `x++` and `(x += 1)` inside an expression; `postfix` yields the value from before.
  | Node<"effect", { assignment: Assignment; postfix: boolean }>
  // Only where a keyword shows that it is a type. `t` and `t[3:0]` stay `name` and `range`.
  | Node<"type", { type: TypeExpr }>
  | Unsupported;

export type ExprOf<Kind extends Expr["kind"]> = Extract<Expr, { kind: Kind }>;

/** `[left:right]`, or the size `[left]`. Dynamic, queue and associative dimensions have an `unsupported` left. */
export interface Dimension {
  left: Expr;
  right?: Expr;
}

export interface Declarator {
  name: string;
  /** Of the name. */
  span: Span;
  unpacked: Dimension[];
  value?: Expr;
}

export type TypeExpr =
  // `keyword` is logic, reg, bit, byte, shortint, int, longint, integer, time, real, shortreal, realtime, string
  // or void, or `implicit` where only a signing and a range, or nothing, is written.
  | Node<"builtin", { keyword: string; signed?: boolean; packed: Dimension[] }>
  // `name` is a `name`, or a `member` for a type in an interface port.
  | Node<"named", { name: Expr; packed: Dimension[] }>
  | Node<"enum", { base?: TypeExpr; members: EnumMember[]; packed: Dimension[] }>
  | Node<"struct", { union: boolean; signed: boolean; members: StructMember[]; packed: Dimension[] }>
  | Node<"typeOf", { operand: Expr }>
  | Unsupported;

export interface EnumMember {
  name: string;
  span: Span;
  range?: Dimension;
  value?: Expr;
}

export interface StructMember {
  type: TypeExpr;
  declarators: Declarator[];
}

export type Direction = "input" | "output" | "inout" | "ref";

/**
 * Variables, nets and ports. An ANSI port or an argument has one declarator, with what it inherits filled in.
 * `bus_if port`, with no direction and no modport, is a `named` type without `direction`: only elaboration can tell.
 */
export type Variables = Node<
  "variables",
  {
    direction?: Direction;
    /** The direction of such a port, if it turns out to be no interface. */
    inherits?: Direction;
    /** wire, tri, supply0, … */ net?: string;
    automatic?: boolean;
    type: TypeExpr;
    declarators: Declarator[];
  }
>;
/** `bus_if.master port`; `interfaceName` is undefined for the generic `interface`. */
export type InterfacePort = Node<"interfacePort", { interfaceName?: string; modport?: string; declarator: Declarator }>;
/** One for each name. `local` also marks a body `parameter` of a module that has a parameter list. A type's default is an Expr. */
export type Parameter = Node<"parameter", { local: boolean; type: TypeExpr | "type"; declarator: Declarator }>;
export type Import = Node<"import", { from: string; /** `*` for all. */ name: string; exported: boolean }>;
/** A function or a task. `args` holds the arguments in order, whether they were declared in the header or the body. */
export type Subroutine = Node<"subroutine", { name: string; returns?: TypeExpr; args: Variables[]; body: Statement[] }>;

export type Declaration = Variables | Parameter | Import | Node<"typedef", { type: TypeExpr; declarator: Declarator }>;

/** `a += b` and `a++` arrive as `a = a + b` and `a = a + 1`. */
export type Assignment = Node<"assign", { target: Expr; value: Expr; blocking: boolean }>;

export interface CaseArm<Body> {
  /** Empty for `default`. */
  labels: Expr[];
  body: Body;
  span: Span;
}

export type Case = Node<
  "case",
  { style: "case" | "casez" | "casex" | "inside"; selector: Expr; arms: CaseArm<Statement>[] }
>;
/** `for`, `while`, `do … while` (`testLast`) and `forever` (no condition). */
export type Loop = Node<
  "loop",
  { init: Statement[]; condition?: Expr; step: Statement[]; body: Statement; testLast: boolean }
>;

export interface Trigger {
  edge?: "posedge" | "negedge" | "edge";
  signal: Expr;
  /** The condition after `iff`. */
  guard?: Expr;
}

/** A property in which each attempt takes a fixed number of cycles. An immediate assertion has a `boolean`. */
export type Property =
  | Node<"boolean", { condition: Expr; text: string }>
  | Node<"negation", { body: Property }>
  // `##2 body`
  | Node<"delayed", { cycles: Expr; body: Property }>
  // `|->` is overlapping, and `|=>` is not.
  | Node<"implication", { antecedent: Property; isOverlapping: boolean; body: Property }>
  | Node<"clocked", { triggers: Trigger[]; body: Property }>
  | Node<"disabled", { condition: Expr; body: Property }>;

/** Without its label and actions. */
export type Assertion = Node<"assertion", { keyword: "assert" | "assume"; isConcurrent: boolean; property: Property }>;

/** These are only in a tree that was parsed for its assertions. */
export type AssertionItem =
  | Assertion
  | Node<"property", { name: string; property: Property }>
  | Node<"defaultDisable", { condition: Expr }>
  | Node<"defaultClocking", { triggers: Trigger[] }>;

export type Statement =
  | Declaration
  | Assignment
  // Also the empty statement, and whatever is passed over, such as `cover`.
  | Node<"block", { label?: string; body: Statement[] }>
  | Node<"if", { condition: Expr; then: Statement; otherwise?: Statement }>
  | Case
  | Loop
  | Node<"repeat", { count: Expr; body: Statement }>
  | Node<"foreach", { array: Expr; indices: (string | undefined)[]; body: Statement }>
  | Node<"return", { value?: Expr }>
  | Node<"break">
  | Node<"continue">
  | Node<"disable", { label: string }>
  // A task or function call, also `void'(f())`, `t;` and `$display(…)`.
  | Call
  // An immediate `assert` as synthesis reads it. In a tree that was parsed for its assertions it is an `assertion`.
  | Node<"assert", { condition: Expr }>
  | Assertion
  // `@(…) body`; `triggers` is empty for `@*`.
  | Node<"event", { triggers: Trigger[]; body: Statement }>
  // `#5 body` and `wait (…) body`. A delay inside an assignment is dropped.
  | Node<"delay", { body: Statement }>
  | Unsupported;

/** A port, parameter or argument. `.name` arrives as `.name(name)`; `.name()` and a gap in a list have no value. */
export interface Connection {
  name?: string;
  value?: Expr;
  span: Span;
}

/** One for each instance. A gate primitive has its keyword as `module` and `gate` set; its name may be empty. */
export type Instance = Node<
  "instance",
  {
    module: string;
    gate: boolean;
    name: string;
    array: Dimension[];
    parameters: Connection[];
    ports: Connection[];
    wildcard: boolean;
  }
>;
/** `bare` where a generate arm or loop body is one item without `begin`. `generate … endgenerate` leaves no node. */
export type GenerateBlock = Node<"generate", { label?: string; bare: boolean; items: Item[] }>;
export type Process = Node<
  "process",
  { keyword: "always" | "always_comb" | "always_ff" | "always_latch" | "initial"; body: Statement }
>;
export type Modport = Node<"modport", { name: string; ports: { name: string; direction: Direction; value?: Expr }[] }>;

export type Item =
  | Declaration
  | InterfacePort
  | Subroutine
  | Instance
  | Process
  | Modport
  | AssertionItem
  // A continuous assignment, one for each target.
  | Assignment
  | Node<"defparam", { target: Expr; value: Expr }>
  | GenerateBlock
  | Node<"generateIf", { condition: Expr; then: GenerateBlock; otherwise?: GenerateBlock }>
  | Node<"generateCase", { selector: Expr; arms: CaseArm<GenerateBlock>[] }>
  | Node<"generateFor", { genvar: string; start: Expr; condition: Expr; next: Expr; body: GenerateBlock }>
  // An elaboration task such as `$error(…)`.
  | Call
  | Unsupported;

export interface SyntaxProblem {
  span: Span;
  cause: string;
  remedy: string;
}

/** A branch of an `ifdef` that the defines leave out. */
export interface ExcludedBranch {
  /** From its directive to the next. */
  span: Span;
  condition: string;
  /** Undefined if it holds neither whole items nor whole statements. */
  body: () => (Item | Statement)[] | undefined;
}

/** A module, interface or package. */
export interface Definition {
  kind: "module" | "interface" | "package";
  name: string;
  /** Of the name. */
  span: Span;
  /** The ports' names in order. */
  ports: string[];
  /** The header's imports, parameters and ANSI ports, then the body, in source order. */
  items: Item[];
  /** Imports and declarations of the file that stand outside any definition; one array for all of a file's definitions. */
  unit: Item[];
  /** Set if the text is not legal, or a preprocessor limit was reached in it; `items` is then empty. */
  problem?: SyntaxProblem;
  excluded?: ExcludedBranch[];
  /** Set if it holds TL-Verilog. */
  translated?: Pick<Module, "gaps" | "unwatchedOutputs">;
}

export interface ParsedFile {
  definitions: Definition[];
  unit: Item[];
  /** Problems outside any definition. */
  problems: SyntaxProblem[];
  /** Includes that were not found; a name that cannot be resolved later may be due to one. */
  missingIncludes: { name: string; span: Span }[];
}
