// Filament's interval arithmetic on the circuit: how many registers lie between a value and each of its sources.
// It takes linear time whatever a pipeline's depth or width, and calls no solver.
import { partsIn } from "../netlist/logic.js";
import { RESETTING, type Node } from "../netlist/node.js";
import { RangeMemo } from "../netlist/range-memo.js";

export interface Delay {
  min: number;
  max: number;
}

export interface Paths<Source> {
  /** To be added to each of `delays`, so that a register costs no copy. */
  shift: number;
  delays: ReadonlyMap<Source, Delay>;
  /** A register on the way may keep its value, so a delay can be longer than its paths. */
  waits: boolean;
  /** Something that is not a source may change. */
  varies: boolean;
  /** There is feedback, a memory or an unknown value on the way, and the delays mean nothing. */
  isTangled: boolean;
}

const NONE: Paths<never> = { shift: 0, delays: new Map<never, Delay>(), waits: false, varies: false, isTangled: false };
const TANGLED: Paths<never> = { ...NONE, isTangled: true };

/** Marks a node that changes as it likes, and is no source. */
export const VARIES = Symbol("varies");

export function delaysOf<Source>({ shift, delays }: Paths<Source>): [Source, Delay][] {
  return [...delays].map(([source, { min, max }]) => [source, { min: min + shift, max: max + shift }]);
}

export class PathDelays<Source> {
  private readonly paths = new RangeMemo<Paths<Source>>();

  /** `sourceOf` gives null for a node behind which nothing can be told; `assumed`, the level of a fixed condition. */
  constructor(
    private readonly sourceOf: (node: Node) => Source | typeof VARIES | null | undefined,
    private readonly assumed: (select: Node) => boolean | undefined = () => undefined,
    /** A word of a memory counts as a function of its address, if a source decides that. */
    private readonly readsByAddress = false,
  ) {}

  of(node: Node, offset = 0, width = node.width): Paths<Source> {
    const known = this.paths.get(node, offset, width);
    if (known) return known;
    if (node.op === "register") this.paths.set(node, offset, width, TANGLED);
    return this.paths.set(node, offset, width, this.build(node, offset, width));
  }

  private build(node: Node, offset: number, width: number): Paths<Source> {
    const source = this.sourceOf(node);
    if (source === null) return TANGLED;
    if (source === VARIES) return { ...NONE, varies: true };
    if (source !== undefined) return { ...NONE, delays: new Map([[source, { min: 0, max: 0 }]]) };
    const [first, second, third] = node.args;
    const part = (arg: Node): Paths<Source> => this.of(arg, offset, width);
    switch (node.op) {
      case "const":
      case "frozen":
      case "resetting":
        return NONE;
      case "input":
        return { ...NONE, varies: true };
      case "opaque":
        return TANGLED;
      case "read":
        return this.readsByAddress && this.of(first).delays.size > 0 ? this.of(first) : TANGLED;
      case "register": {
        const next = this.written(node, offset, node.ref.next, offset, width);
        return { ...next, shift: next.shift + 1, varies: next.varies || next.delays.size === 0 };
      }
      case "lend":
        return part(first);
      case "slice":
        return this.of(first, node.offset + offset, width);
      case "concat":
        return joined(partsIn(node.args, offset, width, (arg, at, size) => this.of(arg, at, size)));
      case "mux": {
        const level = this.assumed(first);
        return level === undefined ? joined([this.of(first), part(second), part(third)]) : part(level ? second : third);
      }
      case "not":
      case "and":
      case "or":
      case "xor":
        return joined(node.args.map(part));
      default:
        return joined(node.args.map((arg) => this.of(arg)));
    }
  }

  /** A register's next value, in which keeping its own is a wait and not feedback. */
  private written(self: Node, target: number, node: Node, offset: number, width: number): Paths<Source> {
    if (node === self && offset === target) return { ...NONE, waits: true };
    if (node.op === "slice") return this.written(self, target, node.args[0], node.offset + offset, width);
    if (node.op !== "mux" || this.sourceOf(node) !== undefined) return this.of(node, offset, width);
    const [select, then, otherwise] = node.args;
    const arm = (value: Node): Paths<Source> => this.written(self, target, value, offset, width);
    const level = select === RESETTING ? false : this.assumed(select);
    return level === undefined ? joined([this.of(select), arm(then), arm(otherwise)]) : arm(level ? then : otherwise);
  }
}

function joined<Source>(parts: Paths<Source>[]): Paths<Source> {
  return parts.reduce<Paths<Source>>(union, NONE);
}

/** Most operators add nothing to what one of their operands has, and then nothing is copied. */
function union<Source>(a: Paths<Source>, b: Paths<Source>): Paths<Source> {
  if (a === b || b === NONE) return a;
  if (a === NONE) return b;
  if (a.isTangled || b.isTangled) return TANGLED;
  const wider = covers(a, b) ? a : covers(b, a) ? b : { ...NONE, delays: merged(a, b) };
  const [waits, varies] = [a.waits || b.waits, a.varies || b.varies];
  return wider.waits === waits && wider.varies === varies ? wider : { ...wider, waits, varies };
}

function covers<Source>(a: Paths<Source>, b: Paths<Source>): boolean {
  const lead = b.shift - a.shift;
  if (a.delays === b.delays && lead === 0) return true;
  for (const [source, { min, max }] of b.delays) {
    const known = a.delays.get(source);
    if (!known || min + lead < known.min || max + lead > known.max) return false;
  }
  return true;
}

function merged<Source>(a: Paths<Source>, b: Paths<Source>): Map<Source, Delay> {
  const delays = new Map(delaysOf(a));
  for (const [source, { min, max }] of delaysOf(b)) {
    const known = delays.get(source);
    delays.set(source, { min: Math.min(min, known?.min ?? min), max: Math.max(max, known?.max ?? max) });
  }
  return delays;
}
