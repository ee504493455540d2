import path from "node:path";
import { readBaseline } from "../../check/baseline-file.js";
import { DEFAULT_BASELINE } from "../../check/settings.js";
import { plural, printable } from "../../report/printable.js";
import { DiskTree } from "../../source/disk-tree.js";
import { Git, rowsOf, SUBMODULE_MODE } from "../../source/git.js";
import { recordBaseline } from "../baseline-command.js";
import { searchConfig } from "../../run/config-search.js";
import { loadConfig } from "../../run/config.js";
import { findWorkspace, type Workspace } from "../../run/workspace.js";
import { Changes, isPresent } from "./changes.js";
import { CONFIG_FILE, configText } from "./config-text.js";
import type { InitOptions } from "./flags.js";
import { guessLayout } from "./guess-layout.js";
import { shellWords } from "./hook-script.js";
import { HookInstaller } from "./hooks.js";
import { askOpenChoices } from "./questions.js";
import { WORKFLOW_FILE, workflowText } from "./workflow.js";

/** Each step keeps what it finds, so a run that failed half-way can simply be repeated. */
export async function runInit(typed: InitOptions): Promise<void> {
  const workspace = findWorkspace(process.cwd(), []);
  const { root, inGit } = workspace;
  const git = inGit ? new Git(root) : undefined;
  const options = git ? await askOpenChoices(typed, isPresent(path.join(root, WORKFLOW_FILE))) : typed;
  const changes = new Changes(root);
  if (workspace.start !== root) process.stdout.write(`Setting up ${printable(root)}\n`);

  const flags = setUpConfig(workspace, git, changes);
  // The hook comes after the baseline, so that an interrupted run leaves no hook that blocks old findings.
  await setUpBaseline(workspace, changes, options);
  if (!git) {
    changes.say("hook", "NOT INSTALLED: this is no git repository", "run `git init`, and then `hdltiming init` again");
    if (options.workflow) changes.say("workflow", "not written, for the same reason");
    return;
  }
  if (options.hook === "none") changes.say("hook", "none installed");
  else new HookInstaller(git, changes, options, flags).install(options.hook ?? "auto");
  setUpWorkflow(git, changes, options, flags);
  sayWhatToCommit(git, changes, workspace);
}

/** Returns the flags with which a run from the root, such as a hook's, finds this config. */
function setUpConfig({ root, start }: Workspace, git: Git | undefined, changes: Changes): string[] {
  const tree = new DiskTree(root);
  const found = searchConfig(tree, start)?.path;
  const file = path.join(root, CONFIG_FILE);
  if (found !== undefined || isPresent(file)) {
    changes.say("config", `kept ${found ?? CONFIG_FILE}`);
    return found === undefined || found === searchConfig(tree, root)?.path ? [] : ["--config", found];
  }
  const layout = guessLayout(tree, git ? submodulesOf(git) : []);
  changes.write(file, configText(layout));
  const { design, benches, libraries } = layout.counts;
  changes.say(
    "config",
    `wrote ${CONFIG_FILE}: ${plural(design, "HDL file")} to check`,
    ...guessLine(`excluded as test benches (${plural(benches, "file")})`, layout.exclude),
    ...guessLine(`read as libraries (${plural(libraries, "file")})`, layout.libraries),
  );
  return [];
}

function guessLine(label: string, globs: readonly string[]): string[] {
  const shown = globs.length > 5 ? [...globs.slice(0, 4), `and ${globs.length - 4} more`] : globs;
  return globs.length === 0 ? [] : [`${label}: ${shown.join(", ")}`];
}

function submodulesOf(git: Git): string[] {
  const rows = rowsOf(git.run(["ls-files", "-z", "--stage"])).filter((row) => row.startsWith(SUBMODULE_MODE));
  return rows.map((row) => row.slice(row.indexOf("\t") + 1));
}

async function setUpBaseline(workspace: Workspace, changes: Changes, options: InitOptions): Promise<void> {
  const tree = new DiskTree(workspace.root);
  const place = loadConfig(workspace, tree, undefined).baseline ?? DEFAULT_BASELINE;
  // Recording it again would hide the hazards that have come since.
  if (readBaseline(tree, place)) return changes.say("baseline", `kept ${place}`);
  if (!options.baseline) return changes.say("baseline", "none recorded: old findings fail too");
  process.stderr.write("Checking every module for the baseline. In a large repository this takes minutes.\n");
  const { findings, modules } = await recordBaseline(workspace.cwd);
  changes.noteWritten(path.join(workspace.root, place));
  changes.say("baseline", `wrote ${place}: ${plural(findings, "finding")} in ${plural(modules, "module")}`);
}

function setUpWorkflow(git: Git, changes: Changes, options: InitOptions, flags: readonly string[]): void {
  const file = path.join(git.folder, WORKFLOW_FILE);
  if (isPresent(file)) return changes.say("workflow", `kept ${WORKFLOW_FILE}`);
  if (options.workflow === false) return;
  if (!options.workflow) return changes.say("workflow", "none; `hdltiming init --workflow` adds one for GitHub");
  const text = workflowText(git, flags);
  changes.write(file, text);
  const toDo = "set the repository variable HDLTIMING_PACKAGE on GitHub to a tarball or git URL of hdltiming";
  changes.say("workflow", `wrote ${WORKFLOW_FILE}`, ...(text.includes("HDLTIMING_PACKAGE") ? [toDo] : []));
}

function sayWhatToCommit(git: Git, { toCommit }: Changes, { root, start }: Workspace): void {
  if (toCommit.size === 0) return;
  const isIgnored = [...toCommit].some((file) => git.attempt(["check-ignore", "--", file]));
  const files = [...toCommit].map((file) => path.relative(start, path.join(root, file)));
  const add = shellWords(["git", "add", ...(isIgnored ? ["--force"] : []), ...files]);
  process.stdout.write(`\nLook these over, and commit them:\n  ${printable(add)}\n`);
}
