/** The check could not run, as with exit status 2: a bad option, or a config, contract or baseline that does not load. */
export class CheckError extends Error {
  override readonly name = "CheckError";
  /** What to do about it. */
  readonly remedy: string;
  /** Relative to the repository root. The place is absent if the fault is in no file. */
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;

  constructor(message: string, remedy: string, place?: { file: string; line: number; column: number }) {
    super(message);
    this.remedy = remedy;
    Object.assign(this, place);
  }
}
