// What the name of a parameter says of its value.

/** Widths that a bus commonly has, by the word that tells its parts apart. */
const BUS_WIDTHS = new Map([
  ["addr", 32],
  ["address", 32],
  ["data", 32],
  ["strb", 4],
  ["id", 2],
  ["user", 1],
]);

/** `SlvAxiIDWidth` and `SLV_AXI_ID_WIDTH` have the same words. */
export function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).map((word) => word.toLowerCase());
}

export function sharedWords(a: string, b: string): number {
  const others = new Set(wordsOf(b));
  return new Set(wordsOf(a).filter((word) => others.has(word))).size;
}

/** The first of those that score highest. */
export function best<Item>(items: readonly Item[], score: (item: Item) => number): Item | undefined {
  const scores = items.map(score);
  return items[scores.indexOf(Math.max(...scores))];
}

/** The part of a bus whose width a parameter gives. */
export function busPartOf(name: string): string | undefined {
  const words = wordsOf(name);
  return words.includes("width") ? words.find((word) => BUS_WIDTHS.has(word)) : undefined;
}

export function usualSize(name: string): number {
  return BUS_WIDTHS.get(busPartOf(name) ?? "") ?? (wordsOf(name).includes("width") ? 8 : 2);
}

/** A size that agrees with a module's own. `user` names what it is for, as `slv_req_t` goes with `SlvIdWidth`. */
export function agreeingSize(name: string, user: string, own: ReadonlyMap<string, number>): number {
  const part = busPartOf(name);
  const alike = [...own].filter(([other]) =>
    part ? busPartOf(other) === part : wordsOf(other).join() === wordsOf(name).join(),
  );
  const closeness = ([other]: [string, number]): number =>
    8 * sharedWords(other, user) + 2 * sharedWords(other, name) - wordsOf(other).length;
  return best(alike, closeness)?.[1] ?? usualSize(name);
}
