// Runs the whole analysis in this process, on files that exist only in memory.
import { expect } from "vitest";
import type { Finding, Report } from "../../src/check/result.js";
import { check } from "../../src/check/run.js";
import { DEFAULT_SETTINGS, type Settings } from "../../src/check/settings.js";
import type { FileTree } from "../../src/source/file-tree.js";
import { SourceFile } from "../../src/source/source-file.js";

/** Texts by path. A lone text is the file `top.sv`. */
export type Sources = string | Record<string, string>;

const textsOf = (sources: Sources) => (typeof sources === "string" ? { "top.sv": sources } : sources);

export function memoryTree(sources: Sources): FileTree {
  const files = new Map(Object.entries(textsOf(sources)).map(([path, text]) => [path, new SourceFile(path, text)]));
  return { root: "/", paths: [...files.keys()].sort(), read: (path) => files.get(path), prefetch() {} };
}

export function analyse(sources: Sources, settings: Partial<Settings> = {}): Report {
  return check(memoryTree(sources), { ...DEFAULT_SETTINGS, ...settings });
}

/** As a commit that turns `before` into `after`. */
export function analyseChange(before: Sources, after: Sources, given: Partial<Settings> = {}): Report {
  const settings = { ...DEFAULT_SETTINGS, ...given };
  return check(memoryTree(after), settings, undefined, {
    bases: [memoryTree(before)],
    places: [[""]],
    named: [],
    settings,
  });
}

/** "path:line rule" for each line that ends in `// expect: RULE` or `# expect: RULE`. Commas part several rules. */
export function marksIn(sources: Sources): string[] {
  return Object.entries(textsOf(sources)).flatMap(([path, text]) =>
    text.split("\n").flatMap((line, at) => {
      const rules = /(?:\/\/|#) expect: ([a-z, -]+)$/.exec(line)?.[1].split(", ") ?? [];
      return rules.map((rule) => `${path}:${at + 1} ${rule}`);
    }),
  );
}

const asMark = ({ file, line, rule }: Finding) => `${file}:${line} ${rule}`;

/** Every mark has a finding, and every finding a mark. */
export function expectMarked(sources: Sources, settings: Partial<Settings> = {}): Report {
  const marks = marksIn(sources);
  expect(marks, "the sources have no mark").not.toEqual([]);
  const report = analyse(sources, settings);
  const messages = report.findings.map(({ message }) => message).join("\n");
  expect([...new Set(report.findings.map(asMark))].sort(), messages).toEqual(marks.sort());
  return report;
}

/** There is no finding, and every module is analysed whole. Marks are ignored. */
export function expectQuiet(sources: Sources, settings: Partial<Settings> = {}): Report {
  const report = analyse(sources, settings);
  expect(report.findings.map((finding) => `${asMark(finding)}: ${finding.message}`)).toEqual([]);
  expect([...new Set(report.modules.map(({ status }) => status))]).toEqual(["analysed"]);
  return report;
}

/** Quiet for the right reason: there are checks, and each is proved. */
export function expectProved(sources: Sources, settings: Partial<Settings> = {}): Report {
  const report = expectQuiet(sources, settings);
  expect(report.modules.flatMap(({ bounds }) => bounds)).toEqual([]);
  expect(report.modules.filter(({ checks }) => checks.violated + checks.withheld > 0)).toEqual([]);
  expect(
    report.modules.some(({ checks }) => checks.proved > 0),
    "nothing was checked",
  ).toBe(true);
  return report;
}

/** The text with `from` replaced, which must occur in it. */
export function edited(text: string, from: string, to: string): string {
  if (!text.includes(from)) throw new Error(`there is no \`${from}\` to replace`);
  return text.replaceAll(from, () => to);
}

/** The marked text fails as marked, and one edit makes it pass. */
export function expectRepair(faulty: string, from: string, to: string): void {
  expectMarked(faulty);
  expectProved(edited(faulty, from, to));
}
