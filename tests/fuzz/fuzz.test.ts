// Whatever an edit does to an example, the run ends in a report or in an `InputError`, with places inside the files.
// FUZZ_SEED and FUZZ_RUNS make a longer search of it.
import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { unlessUnusable } from "../../src/source/input-error.js";
import { packagePath } from "../../src/source/package-root.js";
import { readSource } from "../../src/source/read-source.js";
import { analyse } from "../support/analyse.js";
import { edits, mutated, TLV_PIECES, VERILOG_PIECES, YAML_PIECES } from "./mutations.js";

const SEARCH = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 150) };
const EXAMPLES = fs.readdirSync(packagePath("rules"), { recursive: true, encoding: "utf8" }).sort();

/** An example's source and its contract. */
function filesWith(path: string) {
  const stem = path.slice(0, path.indexOf(".") + 1);
  const paths = EXAMPLES.filter((each) => each.startsWith(stem));
  return Object.fromEntries(paths.map((each) => [each, fs.readFileSync(packagePath("rules", each), "utf8")]));
}

test.each([
  [".sv", VERILOG_PIECES],
  [".tlv", TLV_PIECES],
  [".timing.yaml", YAML_PIECES],
])("edits of %s files crash nothing", (extension, pieces) => {
  const example = fc.constantFrom(...EXAMPLES.filter((path) => path.endsWith(extension)));
  const survives = fc.property(fc.noBias(example), edits, (path, changes) => {
    const files = filesWith(path);
    files[path] = mutated(files[path], changes, pieces);
    for (const { file, line, message } of unlessUnusable(() => analyse(files))?.findings ?? []) {
      expect(message).not.toContain("hdltiming failed");
      expect(line).toBeLessThanOrEqual(files[file].split("\n").length);
    }
  });
  fc.assert(survives, SEARCH);
});

test("any bytes in a comment leave the lines of code around it as they are", () => {
  const comment = fc.array(fc.integer({ min: 32, max: 255 }), { maxLength: 40 });
  const keepsCode = fc.property(comment, (codes) => {
    const bytes = Buffer.concat([Buffer.from("wire a; //"), Buffer.from(codes), Buffer.from("\r\nwire b;")]);
    expect(readSource("a.v", bytes.length, () => bytes).text).toMatch(/^wire a; \/\/[^\n]*\nwire b;$/);
  });
  fc.assert(keepsCode, SEARCH);
});
