version: 1
modules:
  recovery_once:
    machines: { state: { transient: [DRAIN, REPLAY] } }
