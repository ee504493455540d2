// Ends recursion that is endless or exponential.
import { LimitReached } from "./text.js";

const MAX_DEPTH = 250;
const MAX_CALLS = 20_000;
const MAX_CHARACTERS = 4_000_000;
/** A file may take as much as this many calls that each reach the limits. */
const FILE_FACTOR = 5;

/** The limits hold for each outermost call, with all that it calls. */
export class Budget {
  depth = 0;
  private calls = 0;
  private characters = 0;
  private callsBefore = 0;
  private charactersBefore = 0;

  get isFileSpent(): boolean {
    return this.calls > MAX_CALLS * FILE_FACTOR || this.characters > MAX_CHARACTERS * FILE_FACTOR;
  }

  startOutermostCall(): void {
    this.callsBefore = this.calls;
    this.charactersBefore = this.characters;
  }

  enter(): void {
    if (++this.depth > MAX_DEPTH) throw new LimitReached(`nests more than ${MAX_DEPTH} calls deep`);
    this.step();
  }

  step(): void {
    if (++this.calls - this.callsBefore > MAX_CALLS) throw new LimitReached(`makes more than ${MAX_CALLS} calls`);
  }

  read(length: number): void {
    this.characters += length;
    if (this.depth > 0 && this.characters - this.charactersBefore > MAX_CHARACTERS)
      throw new LimitReached(`makes more than ${MAX_CHARACTERS} characters`);
  }
}
