// However a repository's files were saved, it gives the findings of their clean forms, or names the cause.
import fs from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import type { Report } from "../../src/check/result.js";
import { check } from "../../src/check/run.js";
import { DEFAULT_SETTINGS } from "../../src/check/settings.js";
import { DiskTree } from "../../src/source/disk-tree.js";
import { IndexTree } from "../../src/source/index-tree.js";
import { packagePath } from "../../src/source/package-root.js";
import { faultyStage, stage } from "../support/designs.js";
import { createProject, createRepository, type Files, type Project } from "../support/project.js";

const example = (path: string) => fs.readFileSync(packagePath("rules", path), "utf8");

/** Each form puts its own characters for WORD, where a backslash or a backtick would do harm. */
const DESIGN = {
  "load.vh": "`define UNUSED 1 // WORD\n`define LOAD s_tvalid\n",
  "stage.sv": `\`include "load.vh"\n${stage({ load: "`LOAD", parameters: '\nparameter NAME = "WORD"\n' })}`,
  "pipe.tlv": `${example("tlv-early-use/fail.tlv")}// WORD\n`,
  "late.sv": example("latency-mismatch/fail.sv"),
  "late.timing.yaml": `# WORD\n${example("latency-mismatch/fail.timing.yaml")}`,
};

const utf16 = (text: string) => Buffer.from(text, "utf16le");
const utf32 = (text: string) => Buffer.from(Uint32Array.from([...text], (each) => each.codePointAt(0)!).buffer);
const withWord = (word: string) => (text: string) => Buffer.from(text.replaceAll("WORD", word), "latin1");
const windows = (text: string) => text.replaceAll("\n", "\r\n");

const FORMS: Record<string, (text: string) => string | Buffer> = {
  CRLF: windows,
  "CRLF twice over": (text) => windows(windows(text)),
  "lone CR": (text) => text.replaceAll("\n", "\r"),
  "a byte-order mark": (text) => `\uFEFF${text}`,
  "UTF-16LE": (text) => utf16(`\uFEFF${windows(text)}`),
  "UTF-16BE without a mark": (text) => utf16(text).swap16(),
  "UTF-32LE": (text) => utf32(`\uFEFF${text.replaceAll("WORD", "𠮷")}`),
  "UTF-32BE without a mark": (text) => utf32(text).swap32(),
  "Latin-1": withWord("Gr\xf6\xdfe"),
  "Shift-JIS with a backslash": withWord("\x89\xc2\x94\x5c"),
  "Shift-JIS with a backtick": withWord("\x83\x70\x83\x62\x83\x60"),
  "GBK with a backslash": withWord("\xca\xb1\xd6\xd3\xd5\x5c"),
  "Big5 with a backslash": withWord("\xa6\xa8\xa5\x5c"),
  "Ctrl-Z": (text) => `${windows(text)}\x1a`,
  "NUL padding": (text) => text + "\0".repeat(100),
  "no last line end": (text) => text.trimEnd(),
};

const savedAs = (form: (text: string) => string | Buffer, files: Record<string, string>): Files =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [path, form(text)]));
const placesOf = ({ findings }: Report) => findings.map(({ rule, line, column }) => `${rule} ${line}:${column}`);
const rulesOf = ({ findings }: Report) => findings.map(({ rule }) => rule).sort();
const RULES = ["latency-mismatch", "tlv-early-use", "value-unstable"];

function onDiskAndStaged({ root }: Project) {
  const [onDisk, staged] = [new DiskTree(root), new IndexTree(root)].map((tree) => check(tree, DEFAULT_SETTINGS));
  expect(staged).toEqual(onDisk);
  return onDisk;
}

describe("sources and contracts", () => {
  test.each(Object.entries(FORMS))("with %s", (_, form) => {
    const clean = check(new DiskTree(createProject(DESIGN).root), DEFAULT_SETTINGS);
    const saved = onDiskAndStaged(createRepository(savedAs(form, DESIGN)));
    expect(rulesOf(saved)).toEqual(RULES);
    expect(placesOf(saved)).toEqual(placesOf(clean));
    expect(saved.modules).toEqual(clean.modules);
  });

  test("with upper-case names", () => {
    const files = Object.fromEntries(Object.entries(DESIGN).map(([path, text]) => [path.toUpperCase(), text]));
    expect(rulesOf(onDiskAndStaged(createRepository(files)))).toEqual(RULES);
  });

  test("behind links, of which some lead nowhere", () => {
    const { "load.vh": header, ...others } = DESIGN;
    const project = createRepository({ ...others, "shared/header.txt": header });
    const links = { "load.vh": "shared/header.txt", "again.sv": "stage.sv", "gone.v": "none.v", "self.v": "self.v" };
    for (const [link, target] of Object.entries(links)) fs.symlinkSync(target, project.path(link));
    project.git("add", ".");
    expect(rulesOf(onDiskAndStaged(project))).toEqual(RULES);
  });
});

test("a config, a list and a baseline are decoded as sources are", () => {
  const project = createRepository({
    "rtl/old.sv": faultyStage("old"),
    "rtl/new.sv": stage({ name: "fresh" }),
    "unlisted.sv": faultyStage("unlisted"),
  });
  expect(project.run(["baseline", "rtl"]).status).toBe(0);
  const saved = {
    ".hdltimingrc": FORMS["UTF-32LE"]("rules:\n  value-unstable: warning\n"),
    "design.f": FORMS["Shift-JIS with a backslash"]("// WORD\nrtl\\old.sv\nrtl\\new.sv\n"),
    ".hdltiming-baseline.json": FORMS["Ctrl-Z"](fs.readFileSync(project.path(".hdltiming-baseline.json"), "utf8")),
  };
  project.stage({ ...saved, "rtl/new.sv": faultyStage("fresh") });
  for (const flags of [[], ["--staged"]]) {
    const report = JSON.parse(project.run(["check", "-f", "design.f", "--format", "json", ...flags]).stdout) as Report;
    expect(report.findings).toMatchObject([{ module: "fresh", level: "warning" }]);
    expect(report.suppressed).toMatchObject([{ module: "old", by: "baseline" }]);
  }
});

const BINARY = gzipSync(Object.values(DESIGN).join(""));
const POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${"0".repeat(64)}\nsize 12345\n`;

test("a file that is no source costs only itself, and the note says what it is", () => {
  const report = onDiskAndStaged(
    createRepository({
      "good.sv": faultyStage(),
      "binary.v": BINARY,
      "encrypted.v": Buffer.concat([
        Buffer.from("module encrypted(input a, output y);\n`pragma protect begin_protected\n"),
        BINARY,
        Buffer.from("\n`pragma protect end_protected\nendmodule\n"),
      ]),
      "link.v": "../rtl/fifo.v",
      "pointer.tlv": POINTER,
      "table.vh": POINTER,
      "user.v": 'module user(input a);\n`include "table.vh"\nendmodule\n',
      "zeros.v": Buffer.alloc(4096),
    }),
  );
  const naming = (text: string) => expect.stringContaining(text) as string;
  expect(Object.fromEntries(report.findings.map(({ file, message }) => [file, message]))).toEqual({
    "good.sv": naming("`m_tdata` changes"),
    "binary.v": naming("holds binary data"),
    "encrypted.v": naming("an encrypted region"),
    "link.v": naming("symbolic link that was checked out as plain text"),
    "pointer.tlv": naming("is a Git LFS pointer"),
    "user.v": naming('the include "table.vh" is a Git LFS pointer'),
    "zeros.v": naming("holds binary data"),
  });
  expect(report.modules.filter(({ status }) => status === "analysed")).toMatchObject([{ name: "stage" }]);
});

test.each([
  [".hdltimingrc", BINARY, "`.hdltimingrc` holds binary data"],
  [".hdltiming-baseline.json", POINTER, "`.hdltiming-baseline.json` is a Git LFS pointer"],
  ["design.f", POINTER, "`design.f` is a Git LFS pointer"],
  ["stage.timing.yaml", "version: 1\nmodules:\n\tstage: {}\n", "indented with a tab"],
])("an unusable %s stops the run with its cause", (path, content, cause) => {
  const project = createProject({ "stage.sv": stage(), "design.f": "stage.sv\n", [path]: content });
  const { status, stderr } = project.run(["check", "-f", "design.f"]);
  expect(stderr).toContain(cause);
  expect(status).toBe(2);
});
