calibration:
  folds: 10
  group_by: basin
  piped_head_m: 100 # assumed: a highland stream
  weir_head_m: 2.5 # assumed: a mill or navigation weir
