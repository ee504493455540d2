version: 1
modules:
  scale:
    events:
      G: {}
    ports:
      shift: stable
      a: G
      y: G+1
