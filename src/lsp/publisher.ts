// Keeps the editor's diagnostics in step with a run, whose results come in steps.
import { isDeepStrictEqual } from "node:util";
import type { Diagnostic } from "vscode-languageserver";

type ByUri = Map<string, Diagnostic[]>;

export class Publisher {
  private readonly shown: ByUri = new Map();
  /** Of the present run. */
  private first: ByUri = new Map();
  private latest: ByUri = new Map();
  /** Files whose diagnostics needed a later step last time. They wait for the end, or those would blink. */
  private readonly waiting = new Set<string>();

  constructor(private readonly send: (uri: string, diagnostics: Diagnostic[]) => void) {}

  shownIn(uri: string): Diagnostic[] {
    return this.shown.get(uri) ?? [];
  }

  begin(): void {
    for (const [uri, last] of this.latest) if (!isDeepStrictEqual(this.first.get(uri), last)) this.waiting.add(uri);
    this.first = new Map();
    this.latest = new Map();
  }

  update(byUri: ByUri): void {
    for (const [uri, diagnostics] of byUri) {
      const isNews = !isDeepStrictEqual(this.latest.get(uri), diagnostics);
      if (!this.first.has(uri)) this.first.set(uri, diagnostics);
      this.latest.set(uri, diagnostics);
      if (isNews && !this.waiting.has(uri)) this.show(uri, diagnostics);
    }
  }

  finish(): void {
    const { latest } = this;
    for (const [uri, diagnostics] of latest) if (this.waiting.has(uri)) this.show(uri, diagnostics);
    for (const uri of this.shown.keys()) if (!latest.has(uri)) this.clear(uri);
    this.waiting.clear();
  }

  clear(uri: string): void {
    if (this.shown.delete(uri)) this.send(uri, []);
  }

  private show(uri: string, diagnostics: Diagnostic[]): void {
    this.shown.set(uri, diagnostics);
    this.send(uri, diagnostics);
  }
}
