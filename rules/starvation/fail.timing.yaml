version: 1
modules:
  starvation_fail:
    fair: [cpu, dma]
