// Installs what the project needs. It must run before anything is installed, so it imports only from Node.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * The simulators and provers that the tests compare against, what Verilator builds with, the hook framework
 * and a browser.
 * Each command is also its Debian package.
 */
const TEST_TOOLS = [
  "iverilog",
  "verilator",
  "cadical",
  "yosys",
  "berkeley-abc",
  "g++",
  "make",
  "pre-commit",
  "chromium",
];

/** Runs `npm ci` unless the named packages, by default all direct dependencies, are at their locked versions. */
export function ensureNodePackages(names = directDependencies()) {
  const locked = readJson("package-lock.json")?.packages;
  const isCurrent = (name) => {
    const installed = readJson(`node_modules/${name}/package.json`);
    return installed && (!locked || installed.version === locked[`node_modules/${name}`]?.version);
  };
  if (names.every(isCurrent)) return;
  // The flags undo what `npm install --global` passes down, and keep `prepare` from calling itself.
  const flags = ["--global=false", "--prefix", ".", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
  if (!run("npm", ["ci", ...flags], { shell: process.platform === "win32" })) fail("`npm ci` failed.");
}

export function ensureTestTools() {
  const missing = TEST_TOOLS.filter((tool) => !isOnPath(tool));
  if (missing.length === 0) return;
  const isRoot = process.getuid?.() === 0;
  const mayInstall = isOnPath("apt-get") && (isRoot || spawnSync("sudo", ["-n", "true"]).status === 0);
  const aptGet = (...args) => {
    const command = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", ...args];
    return isRoot ? run(command[0], command.slice(1)) : run("sudo", ["-n", ...command]);
  };
  if (mayInstall) {
    console.error(`Installing ${missing.join(", ")} for the tests.`);
    // One unreachable source fails the update, though the packages may well be found.
    aptGet("update");
    if (aptGet("install", "--yes", ...missing)) return;
  }
  fail(`the tests need ${missing.join(", ")}. On Debian or Ubuntu, run: sudo apt-get install ${missing.join(" ")}`);
}

/** The build bundles these. */
export function runtimeDependencies() {
  return Object.keys(readJson("package.json").dependencies);
}

function directDependencies() {
  const { dependencies, devDependencies } = readJson("package.json");
  return Object.keys({ ...dependencies, ...devDependencies });
}

function readJson(file) {
  const absolute = path.join(root, file);
  return existsSync(absolute) ? JSON.parse(readFileSync(absolute, "utf8")) : undefined;
}

function isOnPath(command) {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  return folders.some((folder) => [command, `${command}.exe`].some((name) => existsSync(path.join(folder, name))));
}

/** All output goes to standard error: the pre-commit framework takes what `npm pack` prints for a file's name. */
function run(command, args, options = {}) {
  return spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], ...options }).status === 0;
}

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}
