export function isHdlFile(path: string): boolean {
  return /\.(v|sv|vh|svh|tlv)$/i.test(path);
}

export function isContractFile(path: string): boolean {
  return /\.timing\.ya?ml$/i.test(path);
}

export function isTlvFile(path: string): boolean {
  return /\.tlv$/i.test(path);
}
