// Generated text that remembers which part of the expanded text each piece stands for.
import { runAt } from "../netlist/drivers.js";
import type { Stretch } from "./model.js";

interface Piece {
  offset: number;
  from: Stretch;
  isCopy: boolean;
}

export class Output {
  private readonly texts: string[] = [];
  private readonly pieces: Piece[] = [];
  private length = 0;

  constructor(private readonly source: string) {}

  get text(): string {
    return this.texts.join("");
  }

  copy(from: Stretch): void {
    this.add(this.source.slice(from.start, from.end), from, true);
  }

  write(text: string, from: Stretch): void {
    this.add(text, from, false);
  }

  sourceOf({ start, end }: Stretch): Stretch {
    const [first, last] = [start, Math.max(start, end - 1)].map((at) => this.pieces[runAt(this.pieces, at)]);
    const from = first.from.start + (first.isCopy ? start - first.offset : 0);
    const to = last.isCopy ? last.from.start + end - last.offset : last.from.end;
    return { start: from, end: to >= from ? to : first.from.end };
  }

  private add(text: string, from: Stretch, isCopy: boolean): void {
    if (text === "") return;
    this.texts.push(text);
    this.pieces.push({ offset: this.length, from, isCopy });
    this.length += text.length;
  }
}
