import type { Settings } from "../check/settings.js";
import type { FileTree } from "../source/file-tree.js";

/** The buffers that one run of `check` would cover, and what that run would read. */
export interface Project {
  tree: FileTree;
  /** The URIs of its own buffers by their paths from the root, the one that was edited last first. */
  open: ReadonlyMap<string, string>;
  /** For any path from the root. A file that is open has the editor's own spelling. */
  uriOf(path: string): string;
  /** Throws an `InputError` if the config or a file list does not load. */
  settings(): Settings;
}
