version: 1
modules:
  line_fail:
    memories:
      line: { banks: 4 }
