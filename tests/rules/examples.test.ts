import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { RULES } from "../../rules/index.js";
import { packagePath } from "../../src/source/package-root.js";
import { analyseChange, expectMarked, expectProved, expectQuiet, marksIn } from "../support/analyse.js";

const folders = readdirSync(packagePath("rules"), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);

const read = (id: string, name: string) => readFileSync(packagePath("rules", id, name), "utf8");

function example(id: string, kind: "fail" | "pass") {
  const names = readdirSync(packagePath("rules", id)).filter((name) => name.startsWith(`${kind}.`));
  expect(names, `rules/${id} has no ${kind}.* example`).not.toEqual([]);
  return Object.fromEntries(names.map((name) => [name, read(id, name)]));
}

test("the folders are the registered rules", () => {
  expect(RULES.map(({ id }) => id).sort()).toEqual(folders.toSorted());
});

describe.each(folders)("%s", (id) => {
  test("has its rule and its page", () => {
    expect(existsSync(packagePath("rules", id, "rule.ts"))).toBe(true);
    const page = read(id, "README.md");
    // The opening paragraph becomes the rule's description in SARIF.
    expect(page).toMatch(new RegExp(`^# ${id}\n\n\\w`));
    expect(page.match(/^## .*/gm)).toEqual(
      expect.arrayContaining(["## Why it matters", "## How to fix it", "## What it leaves alone"]),
    );
  });

  if (existsSync(packagePath("rules", id, "before.sv"))) {
    test("fires on the change to its failing example, and not on that to its passing one", () => {
      const marksAfter = (name: string) =>
        analyseChange(read(id, "before.sv"), read(id, name)).findings.map(
          ({ file, line, rule }) => `${file}:${line} ${rule}`,
        );
      expect(marksAfter("fail.sv")).toEqual([expect.stringContaining(id)]);
      expect(marksAfter("fail.sv")).toEqual(marksIn(read(id, "fail.sv")));
      expect(marksAfter("pass.sv")).toEqual([]);
    });
    return;
  }

  test("fires alone on its failing example, at the marked line", () => {
    const { findings } = expectMarked(example(id, "fail"));
    expect([...new Set(findings.map(({ rule }) => rule))]).toEqual([id]);
  });

  test("proves its passing example", () => {
    const sources = example(id, "pass");
    expect(marksIn(sources)).toEqual([]);
    // A rule about structure alone makes no checks to count.
    if (RULES.find((rule) => rule.id === id)?.structure) expectQuiet(sources);
    else expectProved(sources);
  });
});
