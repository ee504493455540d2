version: 1
modules:
  pass_scratch_ram:
    assume: ["!(we && re)"]
