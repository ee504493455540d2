// What git knows of a change: the commits that it starts from, and the paths that differ from them.
import { rowsOf, type Git } from "./git.js";
import { InputError } from "./input-error.js";

const DEEPEN = "fetch the history with `git fetch --unshallow` (in CI: `fetch-depth: 0`, or `GIT_DEPTH: 0`)";
const NAMES_ONLY = ["--name-only", "-z", "--no-renames", "--ignore-submodules=none"];

/** The parents of the commit that is being made: none for the first, and two in a merge. */
export function parentsOfNextCommit(git: Git): string[] {
  const rows = git.run(["cat-file", "--batch-check=%(objectname)"], "HEAD^{commit}\nMERGE_HEAD^{commit}\n");
  return rows.toString().match(/^[\da-f]+$/gm) ?? [];
}

/** Where the present branch left `ref`, so that what has landed there since is not taken for our change. */
export function forkPoint(git: Git, ref: string): string {
  const commit = commitOf(git, ref);
  const fork = commit && git.attempt(["merge-base", commit, "HEAD"])?.toString().trim();
  if (fork) return fork;
  const isShallow = git.attempt(["rev-parse", "--is-shallow-repository"])?.toString().trim() === "true";
  if (commit && !isShallow) return commit;
  if (commit)
    throw new InputError(`--since: this shallow clone lacks the commit at which it left \`${ref}\`.`, `${DEEPEN}.`);
  if (!isShallow)
    throw new InputError(
      `--since: git knows no commit \`${ref}\`.`,
      "name a commit, tag or branch; fetch a remote one first.",
    );
  const branch = ref.replace(/^origin\//, "");
  const fetch = branch === ref ? "" : `, and the branch with \`git fetch origin ${branch}:refs/remotes/${ref}\``;
  throw new InputError(`--since: this shallow clone lacks \`${ref}\`.`, `${DEEPEN}${fetch}.`);
}

/** The paths that the index adds, changes or deletes, by default since `HEAD`. A submodule is one path. */
export function stagedSince(git: Git, commit: string | undefined): string[] {
  return rowsOf(
    git.run(["-c", "diff.relative=false", "diff", "--cached", ...NAMES_ONLY, ...(commit ? [commit] : []), "--"]),
  );
}

/** `edited` may name a file that was only touched: to tell, `git diff` would rewrite the index. */
export function unstagedPaths(git: Git): { edited: string[]; untracked: string[] } {
  return {
    edited: rowsOf(git.run(["diff-files", ...NAMES_ONLY])),
    untracked: rowsOf(git.run(["ls-files", "-z", "--others", "--exclude-standard"])).map((path) =>
      path.replace(/\/$/, ""),
    ),
  };
}

function commitOf(git: Git, name: string): string | undefined {
  return git
    .attempt(["rev-parse", "--quiet", "--verify", "--end-of-options", `${name}^{commit}`])
    ?.toString()
    .trim();
}
