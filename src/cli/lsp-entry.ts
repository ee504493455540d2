import { createConnection } from "vscode-languageserver/node";
import { serve } from "../lsp/server.js";
import { packagePath } from "../source/package-root.js";
import { startThread } from "../run/analysis.js";
import type { DesignOptions } from "../run/options.js";
import { packageVersion } from "./version.js";

export function runLsp(options: DesignOptions): void {
  if (process.stdin.isTTY) process.stderr.write("hdltiming lsp is for an editor to start. Press Ctrl-C to end it.\n");
  serve(createConnection(process.stdin, process.stdout), packageVersion(), () => {
    const thread = startThread(undefined, packagePath("dist", "lsp-thread-entry.js"));
    thread.postMessage(options);
    return thread;
  });
}
