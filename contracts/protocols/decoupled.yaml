# Chisel's `Irrevocable` holds valid and data in a stall, but has the same port names, so nothing is asked of either.
version: 1
protocols:
  decoupled:
    title: Chisel's Decoupled
    standard: false
    requester: [valid|val, bits*]
    responder: [ready|rdy]
    prefixes: [io, auto]
    recognise: [[valid, ready]]
    channels:
      link: { valid: valid, ready: ready, data: [bits], hold: false }
