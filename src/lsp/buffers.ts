// Gives the editor's documents their file names.
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { isContractFile, isHdlFile } from "../check/file-kinds.js";
import type { OpenBuffer } from "./messages.js";

const UNTITLED = "untitled:";

/** Undefined for what is no local file, such as the old side of a diff. */
export function pathOfUri(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

export function bufferOf(document: TextDocument): OpenBuffer | undefined {
  const { uri } = document;
  const file = uri.startsWith(UNTITLED) ? nameOfUntitled(document) : pathOfUri(uri);
  return file === undefined ? undefined : { uri, file, text: document.getText() };
}

/** One that is to be saved in a known place has its whole path. For any other, the language tells what it holds. */
function nameOfUntitled(document: TextDocument): string | undefined {
  const written = document.uri.slice(UNTITLED.length);
  const place = pathOfUri(`file:///${written.replace(/^\/+/, "")}`);
  if (place === undefined) return undefined;
  const name = written.startsWith("/") ? place : path.basename(place);
  if (isHdlFile(name) || isContractFile(name)) return name;
  if (/^\\(m[45]_)?TLV_version/.test(document.getText())) return `${name}.tlv`;
  if (document.languageId === "verilog") return `${name}.v`;
  return document.languageId === "systemverilog" ? `${name}.sv` : undefined;
}
