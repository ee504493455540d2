const NEVER_READ =
  /\.(md|rst|adoc|html?|css|pdf|png|jpe?g|gif|svg|py|pl|rb|sh|bat|tcl|do|xdc|sdc|ucf|qsf|c|cc|cpp|rs|go|js|ts|vhdl?|vcd|fst|gtkw|log|rpt|bit|bin|elf|zip|gz)$|(^|\/)(Makefile|LICENSE|\.git\w+)$/i;

/** Whether a file is of a kind that no design includes and no config names. Any other kind might be either. */
export function isBystander(path: string): boolean {
  return NEVER_READ.test(path);
}

/** Whether a bystander is of a kind that a flow might also hand over as a file list. Only the config can tell. */
export function mayBeFileList(path: string): boolean {
  return /\.(sh|bat|tcl|do|qsf|log|rpt)$/i.test(path);
}
