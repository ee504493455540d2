/** The step that `action.yml` runs: one analysis gives the log, the annotations, the SARIF file and the exit status. */
import { randomUUID } from "node:crypto";
import { appendFileSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { runWith } from "../api/run.js";
import { ExitStatus, exitStatusOf } from "../run/exit-status.js";
import { formatReport } from "../cli/formats.js";
import { paintFor, printFailure, printWarning } from "../cli/output.js";
import { formatGithub } from "../report/github.js";
import { readInputs } from "./inputs.js";

async function runAction(): Promise<number> {
  const { options, failOn, annotate, uploadSarif } = readInputs(process.env);
  const { report, root, failOn: configured } = await runWith({ ...options, onWarning: printWarning });
  const paint = paintFor("stdout");
  if (annotate) process.stdout.write(formatGithub(report));
  process.stdout.write(await formatReport(report, "text", paint));

  // Outside the checkout, where a branch can have put nothing.
  const sarifFile = path.join(
    mkdtempSync(path.join(process.env.RUNNER_TEMP ?? tmpdir(), "hdltiming-")),
    "hdltiming.sarif",
  );
  writeFileSync(sarifFile, await formatReport(report, "sarif", paint));
  const isPartial = options.since !== undefined;
  if (uploadSarif && isPartial) {
    process.stdout.write("Nothing is uploaded with `since`: GitHub would close the alerts of all other modules.\n");
  }
  setOutput("sarif-file", sarifFile);
  setOutput("root", root);
  setOutput("upload", String(uploadSarif && !isPartial));
  return exitStatusOf(report, failOn ?? configured);
}

function setOutput(name: string, value: string): void {
  const delimiter = randomUUID();
  const file = process.env.GITHUB_OUTPUT;
  if (file) appendFileSync(file, `${name}<<${delimiter}\n${value}\n${delimiter}\n`);
}

const status = await runAction().catch((error: unknown) => {
  printFailure(error);
  return ExitStatus.couldNotRun;
});
setOutput("status", String(status));
process.exitCode = status;
