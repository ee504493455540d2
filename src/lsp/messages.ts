// What the server and its threads send each other. A request holds all that its reply depends on, bar the disk.
import type { Diagnostic, Hover, Position } from "vscode-languageserver";
import type { ModuleResult } from "../check/result.js";

export interface OpenBuffer {
  uri: string;
  /** Absolute. For a buffer that has no place yet, a bare file name. */
  file: string;
  text: string;
}

export interface Snapshot {
  /** The editor's workspace folders, as absolute paths. */
  folders: string[];
  /** The one that was edited last comes first. */
  buffers: OpenBuffer[];
}

export interface CheckRequest extends Snapshot {
  kind: "check";
  /** Those of earlier runs, packed and by key. */
  outcomes: ReadonlyMap<string, string>;
  /** Its one element is set once nobody waits for the reply. */
  isStale: Int32Array;
}

/** What the check of the present texts has come to so far. */
export interface Progress {
  /** By the URI of their file. */
  modules: ReadonlyMap<string, ModuleResult[]>;
  isRunning: boolean;
}

export interface HoverRequest extends Snapshot {
  kind: "hover";
  uri: string;
  position: Position;
  progress: Progress;
}

export type ThreadRequest = CheckRequest | HoverRequest;

/** A request gets any number of these, and then `"done"`. */
export type Reply =
  // Each list takes the place of an earlier one for its URI.
  | { kind: "diagnostics"; byUri: Map<string, Diagnostic[]> }
  | { kind: "modules"; byUri: Map<string, ModuleResult[]> }
  | { kind: "outcome"; key: string; text: string }
  | { kind: "hover"; hover: Hover };
