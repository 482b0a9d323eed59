hydrology:
  # The model fitted on British gauges by `make refit`: see docs/calibration.md.
  method: regional
