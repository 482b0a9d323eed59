hydrology:
  # The model fitted on British gauges by `make refit`: see docs/evidence/flows.md.
  method: regional

reserved_flow:
  # Each nation's rule, and a typical one outside the zones: see named_rules in the base preset.
  rule: great_britain
