import { rmSync, symlinkSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { Git } from "../../src/source/git.js";
import { stagedSince } from "../../src/source/history.js";
import { IndexTree } from "../../src/source/index-tree.js";
import { inputErrorOf } from "../support/input-error.js";
import { createProject, createRepository } from "../support/project.js";

afterEach(() => vi.unstubAllEnvs());

const stagedIn = ({ root }: { root: string }) => stagedSince(new Git(root), undefined);

test("reads what is staged, whatever is on disk, before a first commit too", () => {
  const project = createRepository({ "a.v": "staged\r\n", "é b.v": "é\n\n", "empty.v": "", "copy.v": "é\n\n" });
  project.write({ "a.v": "edited", "untracked.v": "" });
  rmSync(project.path("é b.v"));
  const tree = new IndexTree(project.root);
  tree.prefetch([...tree.paths, "gone.v"]);
  expect(tree.paths).toEqual(["a.v", "copy.v", "empty.v", "é b.v"]);
  expect(stagedIn(project)).toEqual(tree.paths);
  expect(tree.paths.map((path) => tree.read(path)?.text)).toEqual(["staged\n", "é\n\n", "", "é\n\n"]);
  expect(tree.read("./a.v")).toBe(tree.read("a.v"));
  for (const path of ["untracked.v", "a.v/x", "../a.v", ""]) expect(tree.read(path)).toBeUndefined();
});

test("names added, changed, renamed and deleted files as staged, but not untouched ones", () => {
  const project = createRepository({ "same.v": "1", "edit.v": "2", "old.v": "3", "gone.v": "4" }).commit();
  project.stage({ "edit.v": "5", "add.v": "6" }).git("mv", "old.v", "new.v");
  project.git("rm", "gone.v");
  expect(stagedIn(project)).toEqual(["add.v", "edit.v", "gone.v", "new.v", "old.v"]);
});

test("reads the index that GIT_INDEX_FILE names", () => {
  const project = createRepository({ "a.v": "old", "b.v": "old" }).commit().stage({ "a.v": "new" });
  vi.stubEnv("GIT_INDEX_FILE", ".git/other-index");
  project.git("read-tree", "HEAD");
  const tree = new IndexTree(project.stage({ "b.v": "new" }).root);
  expect(stagedIn(project)).toEqual(["b.v"]);
  expect([tree.read("a.v")?.text, tree.read("b.v")?.text]).toEqual(["old", "new"]);
});

test("reads the index of a linked worktree", () => {
  const linked = createProject();
  createRepository({ "a.v": "old" }).commit().git("worktree", "add", "--detach", linked.root);
  expect(new IndexTree(linked.stage({ "a.v": "new" }).root).read("a.v")?.text).toBe("new");
});

test("follows staged links within the index only", () => {
  const project = createRepository({ "inc/defs.vh": "defs" }).write({ "untracked.vh": "disk" });
  const links = { "link.vh": "inc/defs.vh", folder: "inc", circle: "circle", "out.vh": "untracked.vh" };
  for (const [link, target] of Object.entries(links)) symlinkSync(target, project.path(link));
  project.git("add", ...Object.keys(links));
  const tree = new IndexTree(project.root);
  expect(tree.paths).toEqual(["inc/defs.vh"]);
  const found = ["link.vh", "folder/defs.vh", "circle", "out.vh"].map((path) => tree.read(path)?.text);
  expect(found).toEqual(["defs", "defs", undefined, undefined]);
});

test("reads a submodule at its staged commit, and passes over one that is not checked out", () => {
  const project = createRepository({ "top.v": "" });
  project.git("submodule", "add", createRepository({ "rtl/ip.v": "pinned" }).commit().root, "ip");
  project.git("update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},absent`);
  project.write({ "ip/rtl/ip.v": "later" }).git("-C", "ip", "commit", "--all", "--message", "Later");
  vi.stubEnv("GIT_DIR", project.path(".git"));
  const tree = new IndexTree(project.root);
  expect(tree.paths).toEqual([".gitmodules", "ip/rtl/ip.v", "top.v"]);
  expect(tree.read("ip/rtl/ip.v")?.text).toBe("pinned");
});

test("refuses a file with an unresolved conflict", () => {
  const project = createRepository({ "a.v": "base" }).commit();
  project.git("branch", "other");
  project.stage({ "a.v": "ours" }).commit().git("switch", "other");
  project.stage({ "a.v": "theirs" }).commit();
  expect(() => project.git("merge", "main")).toThrow();
  expect(inputErrorOf(() => new IndexTree(project.root).read("a.v"))).toContain("`a.v` has a merge conflict.");
});
