- id: hdltiming
  name: hdltiming
  description: Finds cycle-level timing hazards in the changed modules and in all that use them.
  entry: hdltiming check --changed
  language: node
  # Sources, file lists, contracts, configs and the baseline.
  files: '(?i)\.(s?vh?|tlv|f|vc|flist|timing\.ya?ml)$|(^|/)(\.?hdltimingrc(\.(json|ya?ml))?|package\.json|\.hdltiming-baseline\.json)$'
  # One process sees the whole change.
  require_serial: true
  # Deleted files are never passed, yet their users must be checked.
  always_run: true
