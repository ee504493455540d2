/** The entry point of the language server's threads. The first message holds the command's flags. */
import { parentPort } from "node:worker_threads";
import { checkBuffers } from "../lsp/check-buffers.js";
import { hoverAt } from "../lsp/hover.js";
import type { Reply, ThreadRequest } from "../lsp/messages.js";
import { unlessUnusable } from "../source/input-error.js";
import type { DesignOptions } from "../run/options.js";
import { projectsOf } from "./lsp-projects.js";

const port = parentPort!;
const send = (reply: Reply | "done"): void => port.postMessage(reply);

function handle(request: ThreadRequest, options: DesignOptions): void {
  const projects = projectsOf(request, options);
  if (request.kind === "check") return checkBuffers(projects, request, send);
  for (const project of projects) {
    // The diagnostics already tell of a config or contract that does not load.
    const hover = unlessUnusable(() => hoverAt(project, request));
    if (hover) send({ kind: "hover", hover });
  }
}

port.once("message", (options: DesignOptions) =>
  port.on("message", (request: ThreadRequest) => {
    handle(request, options);
    send("done");
  }),
);
