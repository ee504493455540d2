version: 1
modules:
  pair_sum_fail:
    memories:
      samples: { banks: 2 }
