// Ships as dist/launch.cjs. It runs a bundled program, from the bytecode that the build made of it where that fits.
const { existsSync, readFileSync } = require("node:fs");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

/** Bytecode suits only the Node.js that made it. Any other compiles the script, as it does if V8 refuses the file. */
function bytecodePath(program) {
  return path.join(__dirname, `${program}.${process.version}-${process.platform}-${process.arch}.bytecode`);
}

function load(program) {
  const filename = path.join(__dirname, `${program}.bundle.js`);
  const cachedData = existsSync(bytecodePath(program)) ? readFileSync(bytecodePath(program)) : undefined;
  const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData });
  return { script, run: () => script.runInThisContext()(require, pathToFileURL(filename).href) };
}

function launch(program) {
  return load(program).run();
}

module.exports = { bytecodePath, load, launch };
