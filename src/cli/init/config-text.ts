import type { Layout } from "./guess-layout.js";

export const CONFIG_FILE = ".hdltimingrc";

export function configText({ exclude, libraries }: Layout): string {
  return `# Settings of hdltiming. Every key is optional, and paths are relative to this file.

# Test benches: not read at all. A glob that starts with ! takes files back in.
${list("exclude", exclude, "tb/**")}

# Other people's code: read to resolve modules and packages, but never reported on.
${list("libraries", libraries, "vendor/**")}

# Macros that your build defines, besides SYNTHESIS.
# defines: { FPGA: 1 }

# A rule's level: error, warning, note or off. \`hdltiming explain\` lists the rules.
# rules: { valid-dropped: error }

# The least level that stops a commit: error, warning or never.
failOn: error
`;
}

function list(key: string, globs: readonly string[], example: string): string {
  if (globs.length === 0) return `# ${key}: ["${example}"]`;
  return [`${key}:`, ...globs.map((glob) => `  - ${JSON.stringify(glob)}`)].join("\n");
}
