// A rule that takes findings over from another inherits what the repository says of them.
import { expect, test } from "vitest";
import { baselineText } from "../../src/check/baseline-file.js";
import type { Found } from "../../src/check/found.js";
import { checkModule } from "../../src/check/module-check.js";
import type { RecordingReport, RecordingSettings } from "../../src/check/recording.js";
import { Repository } from "../../src/check/repository.js";
import type { BaselineEntry } from "../../src/check/result.js";
import { Run } from "../../src/check/run.js";
import { DEFAULT_SETTINGS } from "../../src/check/settings.js";
import { untimed } from "../../src/check/stopwatch.js";
import { analyse, edited, memoryTree } from "../support/analyse.js";
import { faultyStage } from "../support/designs.js";

const [FORMER, HEIR] = ["value-unstable", "outside-lifetime"];
const files = { "a.sv": faultyStage() };
const baseline = "known.json";

/** As if each finding had passed to `HEIR`, which names its subject otherwise. */
function afterTakeover(sources: Record<string, string>, settings: Partial<RecordingSettings> = {}): RecordingReport {
  const takenOver = (found: Found): Found => ({
    ...found,
    rule: HEIR,
    offer: undefined,
    diagnosis: { ...found.diagnosis, subject: "renamed", formerRule: found.rule },
  });
  return new Run(new Repository(memoryTree(sources), { ...DEFAULT_SETTINGS, baseline, ...settings })).report((job) => {
    const checked = checkModule(job, untimed);
    return { ...checked, found: checked.found.map(takenOver) };
  });
}

const withBaseline = (rules: string[], entries: BaselineEntry[] = []) => ({
  ...files,
  [baseline]: baselineText({ rules, entries }),
});

test.each([FORMER, HEIR])("a waiver of %s applies, and is not called unused", (rule) => {
  const waived = edited(files["a.sv"], "expect: value-unstable", `hdltiming: allow ${rule} -- the newest wins`);
  expect(afterTakeover({ "a.sv": waived })).toMatchObject({ findings: [], suppressed: [{ rule: HEIR, by: "waiver" }] });
});

test("an entry of the former rule applies, is not called fixed, and is recorded anew under the heir", () => {
  const recording: Partial<RecordingSettings> = { record: "all" };
  const { entries }: RecordingReport = analyse(files, recording);
  expect(entries).toMatchObject([{ rule: FORMER }]);
  const sources = withBaseline([FORMER], entries);
  const report = afterTakeover(sources, { record: "prune" });
  expect(report).toMatchObject({ findings: [], suppressed: [{ rule: HEIR, by: "baseline" }], entries });
  expect(report.fixed).toBeUndefined();
  expect(afterTakeover(sources, recording).entries).toMatchObject([{ rule: HEIR }]);
});

test.each<[RecordingSettings["rules"], string[]]>([
  [{}, ["error"]],
  [{ [FORMER]: "warning" }, ["warning"]],
  [{ [FORMER]: "warning", [HEIR]: "note" }, ["note"]],
])("under the levels %j it is %j", (rules, levels) => {
  expect(afterTakeover(files, { rules }).findings.map(({ level }) => level)).toEqual(levels);
});

test.each([
  [[FORMER], "error"],
  [[HEIR], "error"],
  [["undriven"], "note"],
])("with a baseline that covers %j, a new one is of level %s", (rules, level) => {
  expect(afterTakeover(withBaseline(rules)).findings).toMatchObject([{ rule: HEIR, level }]);
});
