calibration: {folds: 10, group_by: basin}
