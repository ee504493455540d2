version: 1
modules:
  sender_returning:
    machines: { state: {} }
