version: 1
modules:
  tlv_alignment_pass:
    stateful: false
    events: { G: {} }
    ports: { in: G, out: G+1 }
