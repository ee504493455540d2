// What every proof takes for granted. A report says it once.
export const RESET_CYCLES = 8;

export const MODEL: readonly string[] = [
  `All resets are held together for ${RESET_CYCLES} cycles at power-up, and never again. Meanwhile, inputs that may change are zero.`,
  "A register or memory word with no initial value starts at zero. Only valid-not-reset tries other values, for registers.",
  "The environment keeps the protocol of each channel. Where a check waits for something, it is fair.",
  "Unrelated clocks tick or pause independently, and nothing is metastable.",
];
