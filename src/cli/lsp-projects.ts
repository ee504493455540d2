// Sorts an editor's buffers by the run of `check` that would cover them: `check FILE…`, in the workspace folder.
import { realpathSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { grouped } from "../util/lists.js";
import { isContractFile, isHdlFile } from "../check/file-kinds.js";
import type { Settings } from "../check/settings.js";
import type { OpenBuffer, Snapshot } from "../lsp/messages.js";
import type { Project } from "../lsp/project.js";
import { statOf } from "../source/disk-listing.js";
import { DiskTree } from "../source/disk-tree.js";
import type { FileTree } from "../source/file-tree.js";
import { OverlayTree } from "../source/overlay-tree.js";
import { leavesRoot, relativeToRoot } from "../source/paths.js";
import { isPackageManifest, SEARCH_PLACES } from "../run/config-search.js";
import type { DesignOptions } from "../run/options.js";
import { mergeSettings } from "../run/merge-settings.js";
import { findWorkspace, fromCommandLine, type Workspace } from "../run/workspace.js";

export function projectsOf(snapshot: Snapshot, options: DesignOptions): Project[] {
  const folders = snapshot.folders.filter(isFolder).map((folder) => realpathSync(folder));
  // A buffer that has no place yet counts as a file in the first folder.
  const [placed, homeless] = [true, false].map((wanted) =>
    snapshot.buffers.filter(({ file }) => (path.isAbsolute(file) || folders.length > 0) === wanted),
  );
  const buffers = placed.map((each) => ({ ...each, file: inRealFolder(path.resolve(folders.at(0) ?? "", each.file)) }));
  const known = new Map<string, Workspace>();
  const workspaceAt = (folder: string): Workspace =>
    known.get(folder) ?? known.set(folder, findWorkspace(folder, [])).get(folder)!;
  const groups = grouped(buffers.filter(isChecked), ({ file }) => workspaceOf(file, folders, workspaceAt));
  const nowhere = workspaceAtTop();
  const empty: FileTree = { root: nowhere.root, paths: [], read: () => undefined, prefetch: () => undefined };
  return [
    ...[...groups].map(([workspace, own]) => projectOf(workspace, new DiskTree(workspace.root), own, buffers, options)),
    ...(homeless.length > 0 ? [projectOf(nowhere, empty, homeless, homeless, options)] : []),
  ];
}

/** Any other buffer, such as a file list or the baseline, is only read. */
function isChecked({ file }: OpenBuffer): boolean {
  const isConfig = !isPackageManifest(file) && SEARCH_PLACES.some((place) => file.endsWith(path.join(path.sep, place)));
  return isHdlFile(file) || isContractFile(file) || isConfig;
}

/** The innermost workspace folder around a file. Its own folder serves if there is none, or if only that is in git. */
function workspaceOf(file: string, folders: readonly string[], at: (folder: string) => Workspace): Workspace {
  const around = folders.filter((folder) => !leavesRoot(relativeToRoot(folder, file)));
  const folder = around.sort((a, b) => b.length - a.length).at(0);
  if (folder !== undefined && at(folder).inGit) return at(folder);
  const own = at(existingFolderOf(file));
  return folder === undefined || own.inGit ? own : at(folder);
}

function workspaceAtTop(): Workspace {
  const top = path.resolve(path.sep);
  return { cwd: top, root: top, start: top, inGit: false };
}

function projectOf(
  workspace: Workspace,
  below: FileTree,
  own: readonly OpenBuffer[],
  all: readonly OpenBuffer[],
  options: DesignOptions,
): Project {
  const pathOf = ({ file }: OpenBuffer): string => fromCommandLine(workspace, file);
  const byPath = new Map(all.map((buffer) => [pathOf(buffer), buffer]));
  const tree = new OverlayTree(below, new Map([...byPath].map(([file, { text }]) => [file, text])));
  // Their order must not change with each edit, since it is part of the key of every outcome.
  const operands = own.map(({ file }) => file).sort();
  return {
    tree,
    open: new Map(own.map((buffer) => [pathOf(buffer), buffer.uri])),
    uriOf: (file): string => byPath.get(file)?.uri ?? pathToFileURL(path.resolve(workspace.root, file)).href,
    settings: (): Settings => mergeSettings(workspace, tree, { ...options, operands }).settings,
  };
}

/** Neither the file nor its folder need exist. */
function inRealFolder(file: string): string {
  const folder = existingFolderOf(file);
  return path.join(realpathSync(folder), path.relative(folder, file));
}

function existingFolderOf(file: string): string {
  const folder = path.dirname(file);
  return isFolder(folder) || folder === file ? folder : existingFolderOf(folder);
}

function isFolder(place: string): boolean {
  return statOf(place)?.isDirectory() ?? false;
}
