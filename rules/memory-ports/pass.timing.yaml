version: 1
modules:
  pair_sum_pass:
    memories:
      samples: { banks: 2 }
