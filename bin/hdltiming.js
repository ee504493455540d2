#!/usr/bin/env node
const { existsSync } = require("node:fs");
const path = require("node:path");

const packageFolder = path.join(__dirname, "..") + path.sep;
const launcher = path.join(packageFolder, "dist", "launch.cjs");

/** @param {string} cause */
function fail(cause) {
  process.stderr.write(`error: ${cause}\nhelp: run \`npm install\` in ${packageFolder}\n`);
  process.exitCode = 2;
}

async function start() {
  if (!existsSync(launcher)) return fail("hdltiming has not been built.");
  if (!require("../dist/idle.cjs").answersIdleCommit(process.argv.slice(2))) await require(launcher).launch("main");
}

start().catch((error) => fail(`hdltiming could not load: ${error.message}`));
