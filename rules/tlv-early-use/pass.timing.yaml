version: 1
modules:
  tlv_early_use_pass:
    stateful: true
    events: { G: {} }
    ports: { in: G, out: G+1 }
