import { expect, test } from "vitest";
import { type AnalysisJob, analyseInWorker } from "../../src/run/analysis.js";
import { exitStatusOf } from "../../src/run/exit-status.js";
import { InputError } from "../../src/source/input-error.js";
import { placeOf } from "../../src/source/source-file.js";
import { createProject } from "../support/project.js";
import { finding, report } from "../support/reports.js";

function runWorker(body: string) {
  const project = createProject({ "worker.mjs": `import { parentPort } from "node:worker_threads";\n${body}` });
  return analyseInWorker({} as AnalysisJob, project.path("worker.mjs"));
}

test("the worker has room for a million nested calls", async () => {
  const body = "const depth = (n) => (n ? depth(n - 1) + 1 : 0); parentPort.postMessage({ report: depth(1e6) });";
  expect(await runWorker(body)).toBe(1e6);
});

test("endless recursion is an error, not a crash", async () => {
  await expect(runWorker("const loop = () => loop() + 1; loop();")).rejects.toThrow("Maximum call stack size");
});

test("a worker that ends in silence is an error", async () => {
  await expect(runWorker("")).rejects.toThrow("without a report");
});

test("an input error keeps its place on its way out of the worker", async () => {
  const outcome = {
    cause: "bad.",
    remedy: "mend it.",
    at: { file: { path: "a.yaml", text: "a\nb" }, start: 2, end: 3 },
  };
  const error = await runWorker(`parentPort.postMessage(${JSON.stringify(outcome)});`).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect([error.message, error.remedy, placeOf(error.at)]).toEqual(["bad.", "mend it.", "a.yaml:2"]);
});

test.each([
  ["error", [1, 0, 0]],
  ["warning", [1, 1, 0]],
  ["never", [0, 0, 0]],
] as const)("--fail-on %s decides the exit status of an error, a warning and a note", (failOn, expected) => {
  const levels = ["error", "warning", "note"] as const;
  expect(levels.map((level) => exitStatusOf(report([finding({ level })]), failOn))).toEqual(expected);
});
