import { assumptionBroken } from "./assumption-broken/rule.js";
import { combLoop } from "./comb-loop/rule.js";
import { contractInvalid } from "./contract-invalid/rule.js";
import { deadEndState } from "./dead-end-state/rule.js";
import { deadlock } from "./deadlock/rule.js";
import { initiationInterval } from "./initiation-interval/rule.js";
import { latencyChanged } from "./latency-changed/rule.js";
import { latencyMismatch } from "./latency-mismatch/rule.js";
import { memoryBanking } from "./memory-banking/rule.js";
import { memoryPorts } from "./memory-ports/rule.js";
import { memoryWriteConflict } from "./memory-write-conflict/rule.js";
import { multipleDrivers } from "./multiple-drivers/rule.js";
import { notAnalysed } from "./not-analysed/rule.js";
import { outsideLifetime } from "./outside-lifetime/rule.js";
import { partialJoin } from "./partial-join/rule.js";
import { readyLate } from "./ready-late/rule.js";
import { responseMissing } from "./response-missing/rule.js";
import { responseUnrequested } from "./response-unrequested/rule.js";
import type { Rule } from "./rule.js";
import { sendOverlap } from "./send-overlap/rule.js";
import { starvation } from "./starvation/rule.js";
import { tlvAlignment } from "./tlv-alignment/rule.js";
import { tlvEarlyUse } from "./tlv-early-use/rule.js";
import { tlvSyntax } from "./tlv-syntax/rule.js";
import { transientCycle } from "./transient-cycle/rule.js";
import { undriven } from "./undriven/rule.js";
import { unusedWaiver } from "./unused-waiver/rule.js";
import { validDropped } from "./valid-dropped/rule.js";
import { validNotReset } from "./valid-not-reset/rule.js";
import { validWaitsForReady } from "./valid-waits-for-ready/rule.js";
import { valueUnstable } from "./value-unstable/rule.js";

/** In the order in which they run: a check can only yield to a rule before it. */
export const RULES: readonly Rule[] = [
  validDropped,
  sendOverlap,
  responseUnrequested,
  responseMissing,
  latencyMismatch,
  outsideLifetime,
  initiationInterval,
  valueUnstable,
  assumptionBroken,
  validWaitsForReady,
  validNotReset,
  readyLate,
  memoryPorts,
  memoryWriteConflict,
  memoryBanking,
  partialJoin,
  starvation,
  deadlock,
  deadEndState,
  transientCycle,
  multipleDrivers,
  undriven,
  combLoop,
  latencyChanged,
  tlvSyntax,
  tlvEarlyUse,
  tlvAlignment,
  contractInvalid,
  notAnalysed,
  unusedWaiver,
];
