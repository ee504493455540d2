// Work that the build does once, so that no run has to.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { Ajv } from "ajv";
import standaloneCode from "ajv/dist/standalone/index.js";
import { parse } from "yaml";
import { root } from "../dependencies.js";

const contracts = path.join(root, "contracts");
const SCHEMA_ENDING = ".schema.json";

/** A script cannot import, so it asks for each of Node's modules when the code that uses it first runs. */
export const builtInsByRequire = {
  name: "built-ins-by-require",
  setup(build) {
    build.onResolve({ filter: /^node:/ }, ({ path, kind }) =>
      kind === "require-call" ? { path, external: true } : { path, namespace: "built-in" },
    );
    build.onLoad({ filter: /^/, namespace: "built-in" }, ({ path }) => ({
      contents: `module.exports = require("${path}");`,
    }));
  },
};

/** The source puts off loading a library with `createRequire`, which esbuild does not follow. */
export const lazyLibraries = {
  name: "lazy-libraries",
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, (file) => ({
      contents: readFileSync(file.path, "utf8").replaceAll('createRequire(import.meta.url)("', 'require("'),
      loader: "ts",
    }));
  },
};

/** Stands in for `src/source/schema-validators.ts`. */
export const precompiledSchemas = {
  name: "precompiled-schemas",
  setup(build) {
    const folder = path.join(contracts, "schemas");
    build.onLoad({ filter: /source[\\/]schema-validators\.ts$/ }, () => {
      const loaders = readdirSync(folder).map(
        (file) => `"${path.basename(file, SCHEMA_ENDING)}": () => require("schema:${file}")`,
      );
      return { contents: `export const validatorFor = (name) => ({ ${loaders.join(", ")} })[name]();` };
    });
    build.onResolve({ filter: /^schema:/ }, ({ path }) => ({ path: path.split(":")[1], namespace: "schema" }));
    build.onLoad({ filter: /^/, namespace: "schema" }, (file) => {
      const ajv = new Ajv({ allErrors: true, verbose: true, strict: false, code: { source: true } });
      const schema = JSON.parse(readFileSync(path.join(folder, file.path), "utf8"));
      return { contents: standaloneCode(ajv, ajv.compile(schema)), resolveDir: root };
    });
  },
};

/** Stands in for `src/contract/shipped.ts`. */
export const preparsedContracts = {
  name: "preparsed-contracts",
  setup(build) {
    build.onLoad({ filter: /contract[\\/]shipped\.ts$/ }, () => {
      const texts = readdirSync(contracts, { recursive: true })
        .filter((file) => file.endsWith(".yaml"))
        .sort()
        .map((file) => [
          file.replaceAll(path.sep, "/"),
          JSON.stringify(parse(readFileSync(path.join(contracts, file), "utf8"))),
        ]);
      const table = `const TEXTS = ${JSON.stringify(Object.fromEntries(texts))};`;
      return { contents: `${table}\nexport const readShipped = (path) => JSON.parse(TEXTS[path]);` };
    });
  },
};
