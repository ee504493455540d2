version: 1
modules:
  partial_join_fail:
    together: [[addr, data, store]]
