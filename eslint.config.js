import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import oneWayImports from "./scripts/one-way-imports.js";

export default defineConfig(
  globalIgnores(["dist/"]),
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.nodeBuiltin }, rules: { eqeqeq: "error" } },
  {
    files: ["bin/*.js", "**/*.cjs"],
    languageOptions: { sourceType: "commonjs", globals: globals.node },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["src/**/*.ts", "rules/**/*.ts"],
    extends: [typescript.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { hdltiming: { rules: { "one-way-imports": oneWayImports } } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": "error",
      "hdltiming/one-way-imports": "error",
    },
  },
);
