// The build runs this in a process of its own, in an empty folder, once dist/ is written.
const { renameSync, writeFileSync } = require("node:fs");
const { setFlagsFromString } = require("node:v8");
const { bytecodePath, load } = require("../../dist/launch.cjs");

function save(program, script) {
  // V8 trusts bytecode, so none may ever be seen half written.
  const draft = `${bytecodePath(program)}.${process.pid}`;
  writeFileSync(draft, script.createCachedData());
  renameSync(draft, bytecodePath(program));
}

// A design may need any part of the analysis, so all of it is compiled. The flag must be as usual again when saving.
setFlagsFromString("--no-lazy");
const worker = load("analysis-worker");
setFlagsFromString("--lazy");
save("analysis-worker", worker.script);

// Of the command, only what a check calls is compiled, since loading the rest would slow every commit.
writeFileSync(".hdltimingrc", "# A comment\nexclude: [sim]\nrules:\n  valid-dropped: error\n");
process.argv.splice(2, Infinity, "check");
const main = load("main");
main.run().then(() => save("main", main.script));
