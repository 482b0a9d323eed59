tidal:
  unit_size_m: 6
  units: 1
  floor_m: -1
  mean_level_m: 3
  basin_km2: [[0.5, 0.3], [5, 0.5]]
  sluice_width_m: 5
  sluice_height_m: 2.5
  sluice_sill_m: 1
  conversion: 0.75
  tides: [[2, 350], [4, 350]]
