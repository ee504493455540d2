// An editor for tests. It frames the messages itself, so anything else on the server's standard output fails a test.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished } from "vitest";
import type { CodeAction, Diagnostic, Hover, MarkupContent, PublishDiagnosticsParams } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { binary, type Project } from "../support/project.js";

interface Message {
  id?: number;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: { message: string };
}

interface Options {
  args?: string[];
  env?: NodeJS.ProcessEnv;
  /** Takes the place of the default parameters of `initialize`. */
  initialize?: object;
}

const PATIENCE_MS = 120_000;

export class Editor {
  readonly messages: Message[] = [];
  readonly exited: Promise<number | null>;
  readonly server;
  stderr = "";
  private readonly documents = new Map<string, TextDocument>();
  private unread = Buffer.alloc(0);
  private lastId = 0;

  constructor(
    private readonly project: Project,
    { args = ["--stdio"], env }: Options = {},
  ) {
    this.server = spawn(process.execPath, [binary, "lsp", ...args], {
      cwd: project.root,
      env: { ...process.env, HDLTIMING_DEBUG: undefined, ...env },
    });
    this.server.stdout.on("data", (bytes: Buffer) => this.receive(bytes));
    this.server.stderr.on("data", (bytes: Buffer) => (this.stderr += bytes.toString()));
    this.exited = once(this.server, "close").then(([status]) => status as number | null);
    onTestFinished(async () => {
      this.server.stdin.end();
      await this.exited;
      expect(this.unread.toString()).toBe("");
    });
  }

  /** A name with a scheme is a URI already. */
  uriOf(name: string) {
    return /^\w+:/.test(name) ? name : pathToFileURL(this.project.path(name)).href;
  }

  notify(method: string, params?: unknown) {
    this.send({ method, params });
  }

  async request<Result>(method: string, params?: unknown) {
    const id = ++this.lastId;
    this.send({ id, method, params });
    const { result, error } = await this.until(() => this.messages.find((each) => each.id === id && !each.method));
    if (error) throw new Error(error.message);
    return result as Result;
  }

  open(name: string, text: string, languageId = "systemverilog") {
    const uri = this.uriOf(name);
    this.documents.set(uri, TextDocument.create(uri, languageId, 1, text));
    this.notify("textDocument/didOpen", { textDocument: { uri, languageId, version: 1, text } });
    return this;
  }

  /** Sends only the part that changes, as editors do. */
  replace(name: string, old: string, text: string) {
    const document = this.documentOf(name);
    const start = this.offsetOf(name, old);
    return this.change(name, { start: document.positionAt(start), end: document.positionAt(start + old.length) }, text);
  }

  apply(name: string, { edit }: CodeAction) {
    for (const { range, newText } of edit!.changes![this.uriOf(name)]) this.change(name, range, newText);
    return this;
  }

  close(name: string) {
    this.documents.delete(this.uriOf(name));
    this.notify("textDocument/didClose", { textDocument: { uri: this.uriOf(name) } });
    return this;
  }

  documentOf(name: string) {
    return this.documents.get(this.uriOf(name))!;
  }

  published(name: string) {
    return this.messages
      .filter(({ method }) => method === "textDocument/publishDiagnostics")
      .map(({ params }) => params as PublishDiagnosticsParams)
      .filter(({ uri }) => uri === this.uriOf(name));
  }

  /** Those of the present version, once they fit. */
  diagnostics(name: string, fit: (diagnostics: Diagnostic[]) => boolean = () => true) {
    return this.until(() => {
      const last = this.published(name).at(-1);
      const isCurrent = last && last.version === this.documents.get(this.uriOf(name))?.version;
      return isCurrent && fit(last.diagnostics) ? last.diagnostics : undefined;
    });
  }

  async codes(name: string) {
    return (await this.diagnostics(name)).map(({ code }) => code);
  }

  /** At the `^` in `marked`, which is otherwise a part of the text. */
  async hover(name: string, marked: string) {
    const position = this.documentOf(name).positionAt(
      this.offsetOf(name, marked.replace("^", "")) + marked.indexOf("^"),
    );
    const hover = await this.request<Hover | null>("textDocument/hover", {
      textDocument: { uri: this.uriOf(name) },
      position,
    });
    return (hover?.contents as MarkupContent | undefined)?.value;
  }

  fixes(name: string, diagnostic: Diagnostic) {
    return this.request<CodeAction[]>("textDocument/codeAction", {
      textDocument: { uri: this.uriOf(name) },
      range: diagnostic.range,
      context: { diagnostics: [diagnostic] },
    });
  }

  async until<Result>(find: () => Result | undefined): Promise<Result> {
    const deadline = Date.now() + PATIENCE_MS;
    for (;;) {
      const found = find();
      if (found !== undefined) return found;
      if (Date.now() > deadline || this.server.exitCode !== null)
        throw new Error(`It never came. Last: ${JSON.stringify(this.messages.slice(-3))}\n${this.stderr}`);
      await new Promise((resolve) => setTimeout(resolve, 5));
    }
  }

  private change(name: string, range: Diagnostic["range"], text: string) {
    const document = this.documentOf(name);
    const { uri, version } = TextDocument.update(document, [{ range, text }], document.version + 1);
    this.notify("textDocument/didChange", { textDocument: { uri, version }, contentChanges: [{ range, text }] });
    return this;
  }

  private offsetOf(name: string, part: string) {
    const text = this.documentOf(name).getText();
    expect(text).toContain(part);
    return text.indexOf(part);
  }

  private send(message: Message) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    this.server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  private receive(bytes: Buffer) {
    this.unread = Buffer.concat([this.unread, bytes]);
    for (;;) {
      const header = /^Content-Length: (\d+)\r\n\r\n/.exec(this.unread.toString("latin1", 0, 64));
      const end = header ? header[0].length + Number(header[1]) : Infinity;
      if (!header || this.unread.length < end) return;
      const message = JSON.parse(this.unread.toString("utf8", header[0].length, end)) as Message;
      this.unread = this.unread.subarray(end);
      this.messages.push(message);
      if (message.method && message.id !== undefined) this.send({ id: message.id, result: null });
    }
  }
}

export async function startEditor(project: Project, options: Options = {}) {
  const editor = new Editor(project, options);
  const parameters = options.initialize ?? { rootUri: editor.uriOf("") };
  await editor.request("initialize", { processId: null, capabilities: {}, ...parameters });
  editor.notify("initialized", {});
  return editor;
}
