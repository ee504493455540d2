import { afterEach, expect, test, vi } from "vitest";
import { asGap } from "../../src/check/internal-error.js";
import { SourceFile } from "../../src/source/source-file.js";

const span = { file: new SourceFile("a.sv", "module a;"), start: 0, end: 6 };

afterEach(() => vi.unstubAllEnvs());

test.each(["", "0"])("with HDLTIMING_DEBUG=%j, a fault of ours costs one module", (value) => {
  vi.stubEnv("HDLTIMING_DEBUG", value);
  expect(asGap(new TypeError("oops"), span).cause).toBe("hdltiming failed on it (oops)");
});

test("with HDLTIMING_DEBUG=1, it ends the run", () => {
  vi.stubEnv("HDLTIMING_DEBUG", "1");
  expect(() => asGap(new TypeError("oops"), span)).toThrow("oops");
});
