import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { packagePath } from "../src/source/package-root.js";

const [hook] = parse(readFileSync(packagePath(".pre-commit-hooks.yaml"), "utf8"));
// Python's way to ignore case.
const files = new RegExp(hook.files.replace("(?i)", ""), hook.files.startsWith("(?i)") ? "i" : "");

test("the hook is given sources, file lists, contracts, configs and the baseline, and nothing else", () => {
  const given = [
    ...["a.v", "rtl/A.SV", "a.svh", "a.vh", "a.tlv", "rtl/core.f", "a.timing.yaml", "a.timing.yml"],
    ...[".hdltimingrc", "ip/.hdltimingrc.yml", ".config/hdltimingrc.json", "package.json", ".hdltiming-baseline.json"],
  ];
  const others = ["README.md", "a.vhd", "a.csv", "ci.yaml", "a.sv.orig", ".hdltimingrc.example"];
  expect([...given, ...others].filter((file) => files.test(file))).toEqual(given);
});
