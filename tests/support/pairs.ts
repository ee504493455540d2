// Faulty designs with their repairs: the cases, and the examples of the rules.
import fs from "node:fs";
import { packagePath } from "../../src/source/package-root.js";
import { parseCase } from "../cases/case-file.js";

export type Files = Record<string, string>;
export type Pair = { name: string; faulty: Files; repaired: Files };

const read = (...parts: string[]) => fs.readFileSync(packagePath(...parts), "utf8");
export const allCases = fs
  .readdirSync(packagePath("tests", "cases"), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".case"))
  .sort()
  .map((name) => ({ name, ...parseCase(read("tests", "cases", name)) }));
/** Those with a finding, and so with a trace to simulate. */
export const cases = allCases.filter(({ assumes }) => assumes === undefined);
export const caseNamed = (name: string) => cases.find((each) => each.name === name) as Pair;

/** The two examples of a rule may call their modules differently. */
export function exampleOf(rule: string): Pair {
  const filesOf = (kind: string) =>
    Object.fromEntries(
      ["sv", "timing.yaml"]
        .filter((ending) => fs.existsSync(packagePath("rules", rule, `${kind}.${ending}`)))
        .map((ending) => [`top.${ending}`, read("rules", rule, `${kind}.${ending}`).replace(/ *# .*/g, "")]),
    );
  const [faulty, passing] = [filesOf("fail"), filesOf("pass")];
  const [wanted, found] = [faulty, passing].map((files) => files["top.sv"].match(/(?<=^module )\w+/gm) ?? []);
  const renamed = (text: string) => text.replace(/\w+/g, (word) => wanted[found.indexOf(word)] ?? word);
  const repaired = Object.fromEntries(Object.entries(passing).map(([path, text]) => [path, renamed(text)]));
  return { name: rule, faulty, repaired };
}
