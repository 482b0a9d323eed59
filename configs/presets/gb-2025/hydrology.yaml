hydrology:
  # The model fitted on British gauges by `make refit`: see docs/evidence/flows.md.
  method: regional
