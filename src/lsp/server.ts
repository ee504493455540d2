// The protocol's side of the language server. All analysis is in threads, so this one is always free to reply.
import type { Worker } from "node:worker_threads";
import {
  type Connection,
  DidChangeWatchedFilesNotification,
  type Hover,
  type InitializeResult,
  MessageType,
  ShowMessageNotification,
  TextDocuments,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { AnalysisThread } from "./analysis-thread.js";
import { bufferOf, pathOfUri } from "./buffers.js";
import { Checker } from "./checker.js";
import { describeFailure, SOURCE } from "./diagnostics.js";
import type { OpenBuffer, Snapshot } from "./messages.js";
import { Publisher } from "./publisher.js";
import { waiverFixes } from "./waiver-fix.js";

const WATCHED = ["**/*.{v,sv,vh,svh,tlv,inc,h,f,flist,yaml,yml,json}", "**/.hdltimingrc", "**/.config/hdltimingrc"];

const CAPABILITIES: InitializeResult["capabilities"] = {
  positionEncoding: "utf-16",
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  codeActionProvider: { codeActionKinds: ["quickfix"] },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

export function serve(connection: Connection, version: string, startThread: () => Worker): void {
  const documents = new TextDocuments(TextDocument);
  /** The one that was edited last comes last. */
  const buffers = new Map<string, OpenBuffer>();
  let folders: string[] = [];
  let isShutDown = false;
  const snapshot = (): Snapshot => ({
    folders: folders.flatMap((uri) => pathOfUri(uri) ?? []),
    buffers: [...buffers.values()].reverse(),
  });
  // A hover has a thread of its own, so that it never waits for a proof.
  const [hovering, ...checking] = Array.from({ length: 3 }, () => new AnalysisThread(startThread));
  const publisher = new Publisher(
    (uri, diagnostics) => void connection.sendDiagnostics({ uri, version: documents.get(uri)?.version, diagnostics }),
  );
  const checker = new Checker(checking, publisher, snapshot, (error) => {
    const message = `the open files are not checked: ${describeFailure(error)}`;
    void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Error, message });
  });
  const refresh = (): void => void (isShutDown || checker.schedule());

  connection.onInitialize(({ workspaceFolders, rootUri, capabilities: { workspace } }) => {
    folders = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    connection.onInitialized(() => {
      if (workspace?.workspaceFolders)
        connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
          folders = [
            ...folders.filter((uri) => !removed.some((gone) => gone.uri === uri)),
            ...added.map(({ uri }) => uri),
          ];
          refresh();
        });
      if (workspace?.didChangeWatchedFiles?.dynamicRegistration)
        connection.client
          .register(DidChangeWatchedFilesNotification.type, {
            watchers: WATCHED.map((globPattern) => ({ globPattern })),
          })
          .catch(() => connection.console.warn("The editor watches no files: changes on disk show at the next edit."));
    });
    return { capabilities: CAPABILITIES, serverInfo: { name: SOURCE, version } };
  });

  documents.onDidChangeContent(({ document }) => {
    const buffer = bufferOf(document);
    buffers.delete(document.uri);
    if (buffer) buffers.set(document.uri, buffer);
    refresh();
  });
  documents.onDidClose(({ document }) => {
    buffers.delete(document.uri);
    publisher.clear(document.uri);
    refresh();
  });
  documents.listen(connection);
  // Also for a file that the editor has not opened with us, which `documents` would pass over.
  connection.onDidSaveTextDocument(refresh);
  connection.onDidChangeWatchedFiles(refresh);

  // Hovers wait here and not in their thread, so that those which the pointer has left by then cost nothing.
  let lastHover: Promise<unknown> = Promise.resolve();
  connection.onHover(({ textDocument: { uri }, position }, token) => {
    const request = { kind: "hover" as const, ...snapshot(), uri, position, progress: checker.progress };
    const respond = async (): Promise<Hover | null> => {
      let hover: Hover | null = null;
      if (!buffers.has(uri) || isShutDown || token.isCancellationRequested) return hover;
      await hovering.ask(request, (reply) => {
        if (reply.kind === "hover") hover = reply.hover;
      });
      return hover;
    };
    return (lastHover = lastHover.then(respond, respond));
  });

  connection.onCodeAction(({ textDocument: { uri }, range, context: { only } }) => {
    const buffer = buffers.get(uri);
    return buffer && (only?.includes("quickfix") ?? true) ? waiverFixes(buffer, publisher.shownIn(uri), range) : [];
  });

  connection.onShutdown(() => {
    isShutDown = true;
    checker.cancel();
    for (const thread of [hovering, ...checking]) thread.stop();
  });
  connection.listen();
}
