// In the bundled programs, the build replaces this file by one that holds the data already parsed.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type * as Yaml from "yaml";
import { packagePath } from "../source/package-root.js";

/** The data of a YAML file under `contracts/`. */
export function readShipped(path: string): unknown {
  // Loaded on first use, since a run may have no ports to read.
  const { parse } = createRequire(import.meta.url)("yaml") as typeof Yaml;
  return parse(readFileSync(packagePath("contracts", path), "utf8"));
}
