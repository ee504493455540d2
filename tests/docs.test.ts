import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../src/source/package-root.js";
import { edited, expectProved } from "./support/analyse.js";
import { createProject } from "./support/project.js";

const read = (file: string) => readFileSync(packagePath(file), "utf8");
const pages = readdirSync(packagePath("docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);

test("the README shows what the example prints", () => {
  const shown = /^```text\n([^]*?)^```$/m.exec(read("README.md"))?.[1];
  const project = createProject({ "examples/byte_packer.sv": read("examples/byte_packer.sv") });
  expect(project.run(["check", "examples"]).stdout).toBe(shown);
});

test("the example is proved once its low byte waits for room", () => {
  expectProved(edited(read("examples/byte_packer.sv"), "!have_low || !m_axis_tvalid", "!m_axis_tvalid"));
});

test("the README links every page", () => {
  expect(pages.filter((page) => !read("README.md").includes(`](${page})`))).toEqual([]);
});
