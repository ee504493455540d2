export function isHdlFile(path: string): boolean {
  return /\.(v|sv|vh|svh|tlv)$/i.test(path);
}

export function isContractFile(path: string): boolean {
  return /\.timing\.ya?ml$/i.test(path);
}

/** What `--traces` writes: the module, rule, subject and start of the fingerprint. It is no part of a design. */
export function isTraceBench(path: string): boolean {
  return /(^|\/)[\w-]*\.[a-z-]+\.[\w-]*\.[0-9a-f]{8}\.tb\.sv$/.test(path);
}

export function isTlvFile(path: string): boolean {
  return /\.tlv$/i.test(path);
}
