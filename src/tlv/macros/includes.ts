// Reads the definitions of included files.
import type { SourceFile } from "../../source/source-file.js";
import type { MacroHost } from "../expansion.js";
import type { Call } from "./call.js";
import { Output } from "./output.js";
import { bodyOf, formatLineOf, regionsOf } from "./regions.js";
import { runStatements } from "./statements.js";
import { Text } from "./text.js";

export class Includes {
  private readonly paths = new Set<string>();
  /** The repository's copies of well-known libraries, whose shipped descriptions come first. */
  readonly describedCopies = new Set<SourceFile>();
  /** The libraries that are neither in the repository nor described. */
  readonly unread: string[] = [];
  private includesDescribed = false;

  constructor(
    private readonly file: SourceFile,
    private readonly host: MacroHost,
  ) {}

  /** A name such as `rf` may mean anything if it can only come from a library that is not described. */
  get trustsDescriptions(): boolean {
    return this.includesDescribed || this.unread.length === 0;
  }

  read(call: Call): void {
    const { processor } = call;
    const name = call.value(0);
    const isKnown = processor.unknowns.within(name) === undefined;
    const isDescribed = processor.library.describes(name);
    const file = isKnown ? this.find(name, call.origin.span.file) : undefined;
    this.includesDescribed ||= isDescribed;
    if (isDescribed) this.applySettings(call, name);
    if (!file) {
      if (isDescribed) return;
      this.unread.push(isKnown ? name.slice(name.lastIndexOf("/") + 1) : "a library");
      processor.definitions.isIncomplete = true;
      // Unlike a library, a plain include may hold part of the design.
      if (call.word.endsWith("_include") && !name.endsWith(".m4"))
        call.write(isKnown ? call.mark(`the included file \`${name}\` is not found`) : call.markFor(name));
      return;
    }
    if (file.path === this.file.path) return;
    const isLibrary = !call.word.endsWith("include") || formatLineOf(file) !== undefined;
    if (isLibrary && this.paths.has(file.path)) return;
    this.paths.add(file.path);
    if (!isLibrary) return processor.scan(bodyOf(file), call.output);
    if (isDescribed) this.describedCopies.add(file);
    const wasIncomplete = processor.definitions.isIncomplete;
    processor.readRegions(regionsOf(bodyOf(file)), new Output(), true);
    if (isDescribed) processor.definitions.isIncomplete = wasIncomplete;
  }

  /** Which part of a URL is the path within its repository depends on the site, so the longest that fits is taken. */
  private find(name: string, from: SourceFile): SourceFile | undefined {
    const whole = this.host.findInclude(name, from);
    if (whole || !/^\w+:\/\//.test(name)) return whole;
    const parts = name.split("/");
    for (let first = 3; first < parts.length; first++) {
      const file = this.host.findInclude(parts.slice(first).join("/"), from);
      if (file) return file;
    }
    return undefined;
  }

  private applySettings({ processor, origin }: Call, name: string): void {
    for (const { value } of processor.library.settingsOf(name))
      runStatements(processor, Text.computed(value, { ...origin, isShipped: true }), new Output());
  }
}
