version: 1
modules:
  line_pass:
    memories:
      line: { banks: 4 }
