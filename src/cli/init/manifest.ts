import path from "node:path";
import { readBytes } from "./changes.js";

interface Manifest {
  scripts?: { prepare?: unknown };
  dependencies?: Record<string, unknown>;
  devDependencies?: Record<string, unknown>;
}

/** The repository's `package.json`. One that is missing or broken tells nothing. */
export function readManifest(root: string): Manifest {
  try {
    return (JSON.parse(readBytes(path.join(root, "package.json"))) as Manifest | null) ?? {};
  } catch {
    return {};
  }
}

export function dependsOnUs(root: string): boolean {
  const { dependencies, devDependencies } = readManifest(root);
  return "hdltiming" in { ...dependencies, ...devDependencies };
}
