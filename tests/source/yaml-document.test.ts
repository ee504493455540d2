import { readdirSync, readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { packagePath } from "../../src/source/package-root.js";
import { SourceFile, textOf } from "../../src/source/source-file.js";
import { loadYaml } from "../../src/source/yaml-document.js";
import { inputErrorOf } from "../support/input-error.js";

const loadConfig = (text: string) => loadYaml(new SourceFile("c.yaml", text), "config");
const loadShapes = (text: string) => loadYaml(new SourceFile("s.yaml", text), "../../tests/source/shapes");

test("gives the value, and the spans of keys and values", () => {
  const { value, spanOf } = loadConfig("include: &all [a, 'b']\nexclude: *all\ndefines:\n  EMPTY:\n");
  expect(value).toEqual({ include: ["a", "b"], exclude: ["a", "b"], defines: { EMPTY: null } });
  expect(textOf(spanOf(["include", 1]))).toBe("'b'");
  expect(textOf(spanOf(["exclude"], "key"))).toBe("exclude");
  expect(textOf(spanOf(["exclude", 0]))).toBe("a");
  expect(textOf(spanOf(["defines", "EMPTY"]))).toBe("EMPTY");
  expect(textOf(spanOf(["defines", "MISSING", 3]))).toBe("defines");
});

test("takes a file of comments for an empty map, and follows merge keys", () => {
  expect(loadConfig("# nothing yet\n").value).toEqual({});
  const merged = loadConfig("rules: &r { undriven: off }\noverrides: [{ files: [a], rules: { <<: *r } }]");
  expect(merged.value).toMatchObject({ overrides: [{ rules: { undriven: "off" } }] });
});

test.each([
  ["failOn: error\nexclud: [a]", "c.yaml:2: unknown key `exclud`. did you mean `exclude`?"],
  ["rules:\n  valid-droped: off", "c.yaml:2: unknown key `valid-droped` in `rules`. did you mean `valid-dropped`?"],
  ["rules:\n  zzz: off", "c.yaml:2: unknown key `zzz` in `rules`. run `hdltiming explain` for the list of rules."],
  ["failOn: eror", "c.yaml:1: `failOn` must be `error`, `warning` or `never`, but is `eror`. did you mean `error`?"],
  ["include: rtl/**", 'c.yaml:1: `include` must be a list, but is `rtl/**`. write `["rtl/**"]`.'],
  ["include:\n  - a\n  - 3", "c.yaml:3: `include[1]` must be text, but is `3`. put it in quotes"],
  ["overrides:\n  - files: [a]", "c.yaml:2: `overrides[0]` lacks the key `rules`."],
  ["overrides:\n  - file: [a]\n    rules: {}", "c.yaml:2: unknown key `file` in `overrides[0]`. did you mean `files`?"],
  ["- a", "c.yaml:1: the file must be a map, but is a list."],
  ["failOn: 1\ninclude: 2", "c.yaml:1: `failOn`"],
  ["failOn: error\nfailOn: never", "c.yaml:2: the key `failOn` is given twice."],
  ["rules:\n\tundriven: off", "c.yaml:2: this line is indented with a tab."],
  ["failOn:\u00a0error\ninclude: [a]", "c.yaml:1: this is a no-break or full-width space"],
  ["include: [a\n\n", "c.yaml:1: this is not valid YAML"],
  ["failOn: error\n---\nfailOn: never", "c.yaml:2: a second YAML document starts here."],
  ["defines:\n  A: !rst_n", "c.yaml:2: YAML takes a value that starts with `!` for a tag. put the value in quotes"],
  ["include:\n  - **/*.sv", "c.yaml:2: YAML takes `**/*.sv` for an alias, with no anchor. put the value in quotes"],
  ["include: &a [*a]", "c.yaml:1: the alias `*a` is inside its own anchor."],
  ["rules: { <<: 3 }", "`<<` needs a map."],
])("explains %j", (text, expected) => {
  expect(inputErrorOf(() => loadConfig(text))).toContain(expected);
});

test("tells a number in quotes from a wrong one", () => {
  const load = (version: string) => () =>
    loadYaml(new SourceFile("t.yaml", `version: ${version}\nmodules: {}`), "contract");
  expect(inputErrorOf(load('"1"'))).toContain("`version` is written as text. remove its quotes.");
  expect(inputErrorOf(load("2"))).toContain("`version` must be `1`, but is `2`.");
});

test("refuses aliases that grow exponentially", () => {
  const levels = Array.from({ length: 30 }, (_, level) => `k${level + 1}: &a${level + 1} [*a${level}, *a${level}]`);
  expect(inputErrorOf(() => loadConfig(["k0: &a0 [x]", ...levels].join("\n")))).toContain("expand to too much data");
});

test.each([
  ["latency: { min: 1, mx: 2 }", "unknown key `mx` in `latency`. did you mean `max`?"],
  ["latency: { min: -1 }", "`latency.min` must be at least 0, but is `-1`."],
  ["latency: -1", "`latency` must be at least 0, but is `-1`."],
  ["latency: [1]", "`latency` must be a whole number or a map, but is a list."],
  ["window: stabel", "`window` must be `stable`, `free` or a list, but is `stabel`. did you mean `stable`?"],
  ["window: [a, b, c]", "`window` may have at most 2 items."],
  ["channel: { protocol: 3 }", "`channel.protocol` must be text, but is `3`."],
  ["channel: { valid: v, redy: r }", "unknown key `redy` in `channel`. did you mean `ready`?"],
  ["channel: { ready: r }", "`channel` lacks the key `valid`."],
])("explains %j by the branch of the union that was meant", (text, expected) => {
  expect(inputErrorOf(() => loadShapes(text))).toContain(expected);
});

test.each(readdirSync(packagePath("contracts", "schemas")))("%s is a valid schema, with no unknown keyword", (name) => {
  const schema = JSON.parse(readFileSync(packagePath("contracts", "schemas", name), "utf8"));
  expect(() => new Ajv({ strictTypes: false, strictTuples: false }).compile(schema)).not.toThrow();
});
