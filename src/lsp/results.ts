// The results that a hover can show: those that the check of the open files has given so far.
import type { ModuleResult } from "../check/result.js";
import type { Span } from "../source/source-file.js";
import type { Progress } from "./messages.js";
import type { Project } from "./project.js";

/** A module, as written or elaborated. */
export interface Named {
  name: string;
  span: Span;
}

export class Results {
  constructor(
    private readonly project: Project,
    private readonly progress: Progress,
  ) {}

  of({ name, span }: Named): ModuleResult | undefined {
    return this.progress.modules.get(this.project.uriOf(span.file.path))?.find((module) => module.name === name);
  }

  /** Why a module has no result. */
  absenceOf({ span }: Named): string {
    if (!this.project.open.has(span.file.path)) return "Its checks are shown while its file is open.";
    return this.progress.isRunning
      ? "Its checks are still running."
      : "It is not checked: see the config and the diagnostics.";
  }
}
