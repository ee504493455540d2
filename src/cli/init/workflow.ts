import type { Git } from "../../source/git.js";
import { shellWords } from "./hook-script.js";
import { dependsOnUs } from "./manifest.js";

export const WORKFLOW_FILE = ".github/workflows/hdltiming.yml";

const INSTALL_DEPENDENCIES = `      - name: Install hdltiming
        run: |
          npm install --no-save
          echo "$PWD/node_modules/.bin" >> "$GITHUB_PATH"`;

const INSTALL_FROM_VARIABLE = `      - name: Install hdltiming
        env:
          # A repository variable: the URL or path of hdltiming's tarball, or its git URL.
          PACKAGE: \${{ vars.HDLTIMING_PACKAGE }}
        run: |
          : "\${PACKAGE:?set the repository variable HDLTIMING_PACKAGE to a tarball or git URL of hdltiming}"
          npm install --prefix "$RUNNER_TEMP/hdltiming" "$PACKAGE"
          echo "$RUNNER_TEMP/hdltiming/node_modules/.bin" >> "$GITHUB_PATH"`;

/** `flags` are passed on to `check`. */
export function workflowText(git: Git, flags: readonly string[]): string {
  const check = shellWords(["hdltiming", "check", ...flags]);
  return `name: hdltiming

on:
  pull_request:
  push:
    branches: [${JSON.stringify(mainBranch(git))}]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0 # --since needs the history
          submodules: recursive
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 22
${dependsOnUs(git.folder) ? INSTALL_DEPENDENCIES : INSTALL_FROM_VARIABLE}
      # A pull request is checked for what it changes, and a push in full. The exit status fails the job.
      - name: Check
        run: |
          ${check} --format github \${GITHUB_BASE_REF:+--since "origin/$GITHUB_BASE_REF"}

      # For code scanning, add \`security-events: write\` and \`actions: read\` to the permissions, and these steps.
      # A private repository also needs GitHub Code Security.
      # - if: \${{ !cancelled() }}
      #   run: ${check} --format sarif --output hdltiming.sarif --fail-on never
      # - if: \${{ !cancelled() }}
      #   uses: github/codeql-action/upload-sarif@v4
      #   with:
      #     sarif_file: hdltiming.sarif
`;
}

function mainBranch(git: Git): string {
  const target = (ref: string): string | undefined => git.attempt(["symbolic-ref", "--short", ref])?.toString().trim();
  const usual = ["main", "master"].find((name) => git.attempt(["rev-parse", "--verify", `refs/heads/${name}`]));
  return target("refs/remotes/origin/HEAD")?.replace(/^origin\//, "") ?? usual ?? target("HEAD") ?? "main";
}
