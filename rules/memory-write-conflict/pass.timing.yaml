version: 1
modules:
  retire_pass:
    memories:
      regs: { ports: 3 }
