version: 1
modules:
  recovery:
    machines: { state: { transient: [DRAIN, REPLAY] } }
