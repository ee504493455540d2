// Gathers the types that a module exports into one declaration file. `tsc --declaration` would check the whole
// program at each install, and publish every internal type that shares a file with a public one.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

// An `import` would first scan the compiler's 9 MB for the names of its exports.
const ts = createRequire(import.meta.url)("typescript");

/** What `entry` exports, and all that those declarations refer to. Names may not be changed on import, or used twice. */
export function declarationsOf(entry) {
  const files = new Map();
  const gathered = new Map();
  const namesIn = (file) => files.get(file) ?? files.set(file, topLevelNames(file)).get(file);
  const gather = (file, name) => {
    const found = namesIn(file).get(name);
    if (typeof found === "string") return gather(found, name);
    if (!found || gathered.get(name) === found) return;
    if (gathered.has(name)) throw new Error(`two types of the API are named \`${name}\`; one is in ${file}`);
    gathered.set(name, found);
    for (const used of referencesOf(found)) gather(file, used);
  };
  for (const name of namesIn(entry).keys()) gather(entry, name);
  return [...gathered.values()].map((statement) => `${statement.getFullText().trim()}\n`).join("");
}

/** For each name, its declaration or the file that it comes from. */
function topLevelNames(file) {
  const { outputText } = ts.transpileDeclaration(readFileSync(file, "utf8"), {
    fileName: file,
    compilerOptions: { stripInternal: true },
  });
  const names = new Map();
  for (const statement of ts.createSourceFile("module.d.ts", outputText, ts.ScriptTarget.Latest, true).statements) {
    const from = statement.moduleSpecifier?.text;
    if (from?.startsWith(".")) {
      const source = path.resolve(path.dirname(file), from.replace(/\.js$/, ".ts"));
      const { elements = [] } = statement.importClause?.namedBindings ?? statement.exportClause ?? {};
      for (const { name } of elements) names.set(name.text, source);
    }
    for (const { name } of statement.declarationList?.declarations ?? [statement]) {
      if (name) names.set(name.text, statement);
    }
  }
  return names;
}

function referencesOf(node) {
  const names = ts.isIdentifier(node) && node.parent.name !== node ? [node.text] : [];
  node.forEachChild((child) => void names.push(...referencesOf(child)));
  return names;
}
