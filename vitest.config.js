import { defineConfig } from "vitest/config";

const INSTALL_TESTS = "tests/install/*.test.ts";

export default defineConfig({
  test: {
    // Some tests compile designs with outside simulators, on slow and shared machines.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    projects: [
      { extends: true, test: { name: "main", include: ["tests/**/*.test.ts"], exclude: [INSTALL_TESTS] } },
      // These need npm's registry, or a warm cache of it.
      { extends: true, test: { name: "install", include: [INSTALL_TESTS] } },
    ],
  },
});
