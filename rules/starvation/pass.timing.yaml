version: 1
modules:
  starvation_pass:
    fair: [cpu, dma]
