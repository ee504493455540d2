import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../src/source/package-root.js";
import { analyse } from "../support/analyse.js";

function failingExample(rule: string) {
  const names = readdirSync(packagePath("rules", rule)).filter((name) => name.startsWith("fail."));
  const sources = names.map((name) => [name, readFileSync(packagePath("rules", rule, name), "utf8")]);
  return analyse(Object.fromEntries(sources)).findings.find((finding) => finding.rule === rule)!;
}

// The message tells where the window starts, and the window must agree with it.
test.each([
  ["value-unstable", /(?:began|low) in cycles? (\d+)/, undefined],
  ["valid-dropped", /low in cycles? (\d+)/, undefined],
  ["ready-late", /since cycle (\d+)/, undefined],
  ["send-overlap", /the one of cycle (\d+)/, undefined],
  ["outside-lifetime", /read in cycle (\d+)/, undefined],
  ["latency-mismatch", /`G` of cycle (\d+)/, undefined],
  ["initiation-interval", /the one of cycle (\d+)/, undefined],
  ["transient-cycle", /entered it in cycle (\d+)/, undefined],
  ["valid-waits-for-ready", /repeat cycle (\d+)/, undefined],
  ["response-unrequested", /high in cycle (\d+)/, undefined],
  ["response-missing", /of cycle (\d+) never gets/, true],
  ["starvation", /from cycle (\d+) on/, true],
  ["deadlock", /from cycle (\d+) on/, true],
  ["dead-end-state", /in cycle (\d+)/, true],
])("the window of %s runs from the cycle that its message names to the fault", (rule, start, endless) => {
  const { message, trace } = failingExample(rule);
  const endOfLoop = /(\d+) repeats? forever/.exec(message)?.[1];
  const to = Number(endOfLoop ?? trace!.cycles - 1);
  expect(trace?.window).toMatchObject({ from: Number(start.exec(message)?.[1]), to });
  expect(trace?.window?.endless).toBe(endless);
});
