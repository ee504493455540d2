version: 1
modules:
  fail_scratch_ram:
    assume: ["!(we && re)"]
