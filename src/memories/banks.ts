// Which accesses to an array meet in one element or one bank (Dahlia 3.1 and 3.3). What the form of the indices
// decides never reaches the prover.
import { bitsFor } from "../netlist/arithmetic.js";
import type { ArrayVariable } from "../netlist/arrays.js";
import { lengthOf } from "../netlist/data-type.js";
import { HIGH, isZero, LOW, type Logic } from "../netlist/logic.js";
import type { Node } from "../netlist/node.js";
import { residueOf, termsOfSmall, type Residue } from "../netlist/residues.js";
import { highestOf, shareClock, type Access } from "./accesses.js";
import { onceEach } from "../util/once.js";

/** One part of a bank's number: a weighted sum of indices, modulo `count`. */
export interface Axis {
  weights: number[];
  count: number;
  /** The elements that are dealt out among those banks. */
  size: number;
}

/** A single number of banks deals out all elements, row by row. */
export function axesOf({ dimensions }: ArrayVariable, banks: readonly number[]): Axis[] {
  const lengths = dimensions.map(lengthOf);
  const sizeFrom = (at: number): number => lengths.slice(at).reduce((a, b) => a * b, 1);
  if (banks.length === 1)
    return [{ weights: lengths.map((_, at) => sizeFrom(at + 1)), count: banks[0], size: sizeFrom(0) }];
  return banks.map((count, axis) => ({
    weights: lengths.map((_, at) => Number(at === axis)),
    count,
    size: lengths[axis],
  }));
}

export function divisorsOf(size: number): number[] {
  const small = Array.from({ length: Math.floor(Math.sqrt(size)) }, (_, at) => at + 1).filter((n) => size % n === 0);
  return [...new Set([...small, ...small.map((n) => size / n).reverse()])];
}

/** Divides the elements of an array into banks. */
export class Banks {
  constructor(
    private readonly logic: Logic,
    private readonly array: ArrayVariable,
    private readonly axes: readonly Axis[],
  ) {}

  /** A bank for each element. */
  static ofElements(logic: Logic, array: ArrayVariable): Banks {
    const counts = array.dimensions.map((dimension) => 2 ** bitsFor(highestOf(dimension) + 1));
    return new Banks(logic, array, axesOf(array, counts));
  }

  /** Whether two active accesses are in one bank, if their form tells. */
  plainlySame(a: Access, b: Access): boolean | undefined {
    const [ours, theirs] = [this.residuesOf(a), this.residuesOf(b)];
    let isSame: true | undefined = true;
    for (let at = 0; at < ours.length; at++) {
      if (ours[at].unknown !== theirs[at].unknown) isSame = undefined;
      else if (ours[at].constant !== theirs[at].constant) return false;
    }
    return isSame;
  }

  /** It means something only while both are active. */
  same(a: Access, b: Access): Node {
    const plain = this.plainlySame(a, b);
    return plain === undefined ? this.logic.eq(this.numberOf(a), this.numberOf(b)) : plain ? HIGH : LOW;
  }

  private readonly residuesOf = onceEach(({ indices }: Access): Residue[] => {
    const terms = ({ weights }: Axis): [Node, number][] =>
      indices.flatMap((index, at) =>
        termsOfSmall(index).map(([node, factor]): [Node, number] => [node, factor * weights[at]]),
      );
    return this.axes.map((axis) => residueOf(terms(axis), axis.count));
  });

  private readonly numberOf = onceEach((access: Access): Node => {
    const { logic } = this;
    const highest = this.array.dimensions.map(highestOf);
    const along = ({ weights, count }: Axis): Node => {
      const width = bitsFor(weights.reduce((sum, weight, at) => sum + weight * highest[at], count) + 1);
      const terms = access.indices.map((index, at) =>
        logic.mul(
          logic.resize(logic.slice(index, 0, bitsFor(highest[at] + 1)), width),
          logic.constant(width, weights[at]),
        ),
      );
      const sum = terms.reduce((a, b) => logic.add(a, b));
      return logic.slice(logic.rem(sum, logic.constant(width, count)), 0, bitsFor(count));
    };
    return logic.concat(this.axes.map(along));
  });
}

/** Whether one needs a condition that the other rules out. */
export function areExclusive(a: Access, b: Access): boolean {
  const denies = (ours: Access, theirs: Access): boolean => {
    for (const part of ours.conditions) if (part.op === "not" && theirs.conditions.has(part.args[0])) return true;
    return false;
  };
  return a.conditions !== b.conditions && (denies(a, b) || denies(b, a) || decodeOtherwise(a, b));
}

/** They compare one value with different constants. */
function decodeOtherwise(a: Access, b: Access): boolean {
  for (const ours of a.conditions) {
    if (ours.op !== "eq" || ours.args[1].op !== "const") continue;
    for (const { op, args } of b.conditions)
      if (op === "eq" && args[0] === ours.args[0] && args[1].op === "const" && args[1].value !== ours.args[1].value)
        return true;
  }
  return false;
}

/** Bounds the pairs that the search for a number of banks looks at. */
const MOST_COMPARISONS = 4_000_000;

/** The demand of an array's accesses for ports. */
export class PortDemand {
  private readonly elements: Banks;
  /** Those that are plainly one are merged. */
  private readonly accesses: Access[] = [];

  constructor(
    private readonly logic: Logic,
    private readonly array: ArrayVariable,
    accesses: readonly Access[],
  ) {
    this.elements = Banks.ofElements(logic, array);
    for (const access of accesses) {
      const at = this.accesses.findIndex(
        (other) => mayShare(other, access) && other.clock === access.clock && this.elements.plainlySame(other, access),
      );
      if (at < 0) this.accesses.push(access);
      else {
        const { active, conditions } = this.accesses[at];
        const common = new Set([...conditions].filter((part) => access.conditions.has(part)));
        this.accesses[at] = { ...this.accesses[at], active: logic.or(active, access.active), conditions: common };
      }
    }
  }

  /** High when some bank gets more accesses than `ports`. */
  exceeds(counts: readonly number[], ports: number): Node {
    const { logic, accesses } = this;
    const banks = this.banksOf(counts);
    const takesPort = onceEach((access: Access): Node => {
      const shared = this.rivalsOf(access, this.elements)
        .filter((other) => mayShare(other, access))
        .map((other) => logic.and(other.active, this.elements.same(other, access)));
      return logic.and(access.active, logic.not(logic.any(shared)));
    });
    const overflows = accesses.map((access) => {
      const rivals = this.rivalsOf(access, banks);
      if (mostAtOnce(rivals, ports) < ports) return LOW;
      const before = rivals.map((other) => logic.and(takesPort(other), banks.same(other, access)));
      return logic.and(takesPort(access), atLeast(logic, ports, before));
    });
    return logic.any(overflows);
  }

  /** A number of ports that is enough whatever the inputs and the state. Counting stops beyond `most`. */
  enoughPorts(counts: readonly number[], most = Infinity): number {
    const banks = this.banksOf(counts);
    let enough = 1;
    for (const access of this.accesses) {
      if (enough > most) break;
      const rivals = this.rivalsOf(access, banks);
      if (rivals.length >= enough) enough = Math.max(enough, 1 + mostAtOnce(rivals, most));
    }
    return enough;
  }

  /** The fewest even banks, along `rank` axes, with which `ports` are plainly enough. */
  enoughBanks(rank: number, ports: number): number[] | undefined {
    const total = (counts: number[]): number => counts.reduce((a, b) => a * b);
    return axesOf(this.array, new Array<number>(rank).fill(1))
      .reduce<number[][]>((lists, { size }) => lists.flatMap((list) => divisorsOf(size).map((n) => [...list, n])), [[]])
      .sort((a, b) => total(a) - total(b))
      .slice(0, MOST_COMPARISONS / this.accesses.length ** 2)
      .find((counts) => this.enoughPorts(counts, ports) <= ports);
  }

  private banksOf(counts: readonly number[]): Banks {
    return new Banks(this.logic, this.array, axesOf(this.array, counts));
  }

  /** The earlier accesses that may be in its bank in the same cycle. */
  private rivalsOf(access: Access, banks: Banks): Access[] {
    return this.accesses
      .slice(0, this.accesses.indexOf(access))
      .filter((other) => banks.plainlySame(other, access) !== false && !areExclusive(other, access));
  }
}

/** Reads of one element share a port. So do its writes: they are lanes of one word, or else a conflict. */
export function mayShare(a: Access, b: Access): boolean {
  return a.reference.kind === b.reference.kind && shareClock(a, b);
}

/** Each group of accesses that exclude each other gives at most one. Counting stops at `most`. */
function mostAtOnce(accesses: readonly Access[], most: number): number {
  const groups: Access[][] = [];
  for (const access of accesses) {
    const group = groups.find((members) => members.every((member) => areExclusive(member, access)));
    if (group) group.push(access);
    else if (groups.push([access]) >= most) break;
  }
  return groups.length;
}

function atLeast(logic: Logic, count: number, conditions: readonly Node[]): Node {
  const reached = [HIGH, ...new Array<Node>(count).fill(LOW)];
  for (const condition of conditions.filter((each) => !isZero(each)))
    for (let n = count; n > 0; n--) reached[n] = logic.or(reached[n], logic.and(reached[n - 1], condition));
  return reached[count];
}
