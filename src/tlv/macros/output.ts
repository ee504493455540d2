// Where expanded text goes: into the design, or into the arguments of a call.
import { type Text, TextBuilder } from "./text.js";

export class Output {
  builder = new TextBuilder();

  /** Text outside quotes. */
  addPlain(text: Text, start: number, end: number): void {
    this.builder.add(text, start, end);
  }
}

/** As in M4, a comma that a macro makes outside quotes and parentheses starts another argument. */
export class ArgumentOutput extends Output {
  private readonly finished: Text[] = [];
  private depth = 0;

  override addPlain(text: Text, start: number, end: number): void {
    let done = start;
    for (let at = start; at < end; at++) {
      const character = text.value[at];
      if (character === "(") this.depth++;
      else if (character === ")") this.depth--;
      else if (character === "," && this.depth === 0) {
        this.finished.push(this.builder.add(text, done, at).build());
        this.builder = new TextBuilder();
        while (at + 1 < end && /\s/.test(text.value[at + 1])) at++;
        done = at + 1;
      }
    }
    this.builder.add(text, done, end);
  }

  get arguments(): Text[] {
    return [...this.finished, this.builder.build()];
  }
}
