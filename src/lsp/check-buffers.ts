// In a thread: checks the open files in widening steps, so that the one under the cursor waits for no other.
import type { Diagnostic } from "vscode-languageserver";
import { grouped } from "../util/lists.js";
import { Dependents } from "../check/change/dependents.js";
import { Repository } from "../check/repository.js";
import type { Finding } from "../check/result.js";
import { cacheOf, type DiskCache } from "../check/reuse/disk-cache.js";
import { Outcomes } from "../check/reuse/outcomes.js";
import { Run } from "../check/run.js";
import { useNaming } from "../contract/conventions.js";
import { InputError } from "../source/input-error.js";
import { diagnosticOf, diagnosticsOfFailure } from "./diagnostics.js";
import type { CheckRequest, Reply } from "./messages.js";
import type { Project } from "./project.js";

/** How many files above the open ones are checked, since they may blame a line below them. */
const MOST_USERS = 8;

type ByPath = Map<string, Diagnostic[]>;

export function checkBuffers(projects: readonly Project[], request: CheckRequest, send: (reply: Reply) => void): void {
  const owners = new Map(projects.flatMap((project) => [...project.open.values()].map((uri) => [uri, project])));
  const deliver = (project: Project, byPath: ByPath): void => {
    const all = [...byPath].map(([path, diagnostics]) => [project.uriOf(path), diagnostics] as const);
    send({ kind: "diagnostics", byUri: new Map(all.filter(([uri]) => (owners.get(uri) ?? project) === project)) });
  };
  // Each project takes its first step before any takes its second.
  const turns = projects.map((project) => ({ project, steps: stepsOf(project, request, send) }));
  for (const turn of turns) {
    if (isStale(request)) return;
    try {
      const step = turn.steps.next();
      if (step.done) continue;
      deliver(turn.project, step.value);
      turns.push(turn);
    } catch (error) {
      deliver(turn.project, diagnosticsOfFailure(error, turn.project));
    }
  }
}

function* stepsOf(project: Project, request: CheckRequest, send: (reply: Reply) => void): Generator<ByPath, void> {
  const settings = project.settings();
  const repository = new Repository(project.tree, settings, (_stage, work) => {
    // No stage takes an `InputError` for a gap in the design, so it ends the run.
    if (isStale(request)) throw new InputError("the files have changed.", "wait for the next run.");
    return work();
  });
  const outcomes = new Outcomes(repository, cacheFor(project, request, send));
  const findingsFor = (paths: string[]): Finding[] => {
    // The steps differ only in what they report on, so they share what is parsed and elaborated.
    settings.paths = paths;
    // Another project may have taken a step since the last.
    useNaming(settings.naming);
    const { findings, modules } = new Run(repository).report(outcomes.of);
    send({ kind: "modules", byUri: grouped(modules, ({ file }) => project.uriOf(file)) });
    return findings;
  };
  const shownIn = (paths: readonly string[], findings: readonly Finding[]): ByPath => {
    const byFile = grouped(findings, ({ file }) => file);
    return new Map(paths.map((path) => [path, (byFile.get(path) ?? []).map((each) => diagnosticOf(each, project))]));
  };

  const open = [...project.open.keys()];
  if (open.length > 1) yield shownIn([open[0]], findingsFor([open[0]]));
  // An open module may be at fault in a file that is not open, such as its contract or a child.
  const own = findingsFor(open);
  yield shownIn([...new Set([...open, ...own.map(({ file }) => file)])], own);
  const users = usersOf(open, repository);
  if (users.length > 0) yield shownIn(open, findingsFor([...open, ...users]));
}

/** The nearest files that instantiate, include or import these, directly or not. */
function usersOf(open: readonly string[], repository: Repository): string[] {
  const { library, selection } = repository;
  const dependents = new Dependents(repository);
  const paths = new Set(open);
  for (const path of paths) {
    const file = library.asVerilog(path);
    if (paths.size >= open.length + MOST_USERS) break;
    for (const user of file && !selection.isLibrary(path) ? dependents.of(path, [file], []) : [])
      if (!selection.isLibrary(user)) paths.add(user);
  }
  return [...paths].slice(open.length, open.length + MOST_USERS);
}

/** The cache of `check` is only read: most texts here last for one keystroke, so their outcomes stay in memory. */
function cacheFor(
  project: Project,
  request: CheckRequest,
  send: (reply: Reply) => void,
): Pick<DiskCache, "get" | "set"> {
  const disk = cacheOf(project.tree.root);
  return {
    get(key): string | undefined {
      const text = request.outcomes.get(key);
      // Sending it again marks it as in use.
      if (text !== undefined) send({ kind: "outcome", key, text });
      return text ?? disk?.get(key);
    },
    set(key, text): void {
      // A check that was cut short may have gone on without some part.
      if (!isStale(request)) send({ kind: "outcome", key, text });
    },
  };
}

function isStale(request: CheckRequest): boolean {
  return Atomics.load(request.isStale, 0) !== 0;
}
