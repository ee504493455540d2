version: 1
modules:
  partial_join_pass:
    together: [[addr, data, store]]
