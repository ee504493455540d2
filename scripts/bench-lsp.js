// Times the language server on one file, in the repository of the working directory: node scripts/bench-lsp.js FILE
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { createProtocolConnection } from "vscode-languageserver/node";
import { root } from "./dependencies.js";

const EDITS = 7;
/** Lets the check of the file's users end, as it would while someone reads the result. */
const REST_MS = 2000;

const [file] = process.argv.slice(2);
if (!file) throw new Error("usage: node scripts/bench-lsp.js FILE");
const [uri, text] = [pathToFileURL(file).href, readFileSync(file, "utf8")];
const server = spawn(process.execPath, [path.join(root, "bin", "hdltiming.js"), "lsp"], {
  stdio: ["pipe", "pipe", "inherit"],
});
const connection = createProtocolConnection(server.stdout, server.stdin);
connection.listen();

async function timed(work) {
  const start = performance.now();
  await work();
  return Math.round(performance.now() - start);
}

function untilChecked(version, method, params) {
  return timed(
    () =>
      new Promise((resolve) => {
        connection.onNotification("textDocument/publishDiagnostics", (result) => {
          if (result.uri === uri && result.version === version) resolve();
        });
        connection.sendNotification(method, params);
      }),
  );
}

function summary(times) {
  const sorted = times.toSorted((a, b) => a - b);
  return `median ${sorted[sorted.length >> 1]} ms (${sorted[0]} to ${sorted.at(-1)})`;
}

await connection.sendRequest("initialize", {
  processId: process.pid,
  rootUri: pathToFileURL(".").href,
  capabilities: {},
});
const opened = await untilChecked(0, "textDocument/didOpen", {
  textDocument: { uri, languageId: "", version: 0, text },
});
const lines = text.split("\n");
const line = Math.max(
  0,
  lines.findLastIndex((each) => /^\s*output\b/.test(each)),
);
const position = { line, character: Math.max(0, lines[line].search(/\w+\s*,?\s*$/)) };
const [edits, hovers] = [[], []];
for (let version = 1; version <= EDITS; version++) {
  await sleep(REST_MS);
  hovers.push(await timed(() => connection.sendRequest("textDocument/hover", { textDocument: { uri }, position })));
  // Each text is new, so no outcome can be reused.
  const contentChanges = [{ text: `${text}\n// ${version}\n` }];
  edits.push(await untilChecked(version, "textDocument/didChange", { textDocument: { uri, version }, contentChanges }));
}
console.log(`${file}: opening ${opened} ms; an edit ${summary(edits)}; a hover ${summary(hovers)}`);
await connection.sendRequest("shutdown");
await connection.sendNotification("exit");
