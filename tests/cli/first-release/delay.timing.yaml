version: 1
modules:
  delay:
    events:
      G: {} # starts in every cycle
    ports:
      d: G
      q: G+1
