version: 1
modules:
  retire_fail:
    memories:
      regs: { ports: 3 }
