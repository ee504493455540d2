// Finds each line's parent by its indentation. A wrong one is put at the nearest level, and so are those that follow it.

export const STEP = 3;

interface Open<Content> {
  /** As it is written. */
  width: number;
  /** Undefined for a statement, which holds nothing. */
  content?: Content;
}

export class Indentation<Content> {
  /** One for each level, the region first. */
  private readonly open: Open<Content>[];

  constructor(region: Content) {
    this.open = [{ width: 0, content: region }];
  }

  /** Closes what a line of this width is not inside. `expected` is set if the width is a new mistake. */
  place(width: number): { parent: Content; expected?: number } {
    const { open } = this;
    const deepest = open.at(-1)!.content === undefined ? open.length - 1 : open.length;
    const asSibling = open.findLastIndex((each, level) => level > 0 && each.width === width);
    const asChild = open.findLastIndex((each) => each.content !== undefined && each.width + STEP === width) + 1;
    const known = asSibling > 0 ? asSibling : asChild;
    const level = known > 0 ? known : Math.max(1, Math.min(deepest, Math.round(width / STEP)));
    open.length = level;
    return {
      parent: open[level - 1].content!,
      expected: known > 0 || width === level * STEP ? undefined : level * STEP,
    };
  }

  /** Follows each `place`. */
  enter(width: number, content?: Content): void {
    this.open.push({ width, content });
  }
}
