# An oscillator across the tidal basin of Sponish, North Uist (Jones 1988, §6.8). His
# Table 6.6 has 697 MWh a year in the oil, and about 525 MWh of electricity. Experimental.
# Levels are above chart datum.
tidal:
  unit_size_m: 6
  units: 1
  floor_m: -0.9
  mean_level_m: 2.75
  basin_km2: [[0.7, 0.279], [4.8, 0.506]]
  sluice_width_m: 5
  sluice_height_m: 2.5
  sluice_sill_m: 1
  conversion: 0.75
  # Range in m, and tides a year.
  tides: [[1.3, 14], [1.5, 14], [1.7, 39], [1.9, 36], [2.1, 43], [2.3, 50], [2.5, 62], [2.7, 37], [2.9, 37], [3.1, 45],
    [3.3, 74], [3.5, 36], [3.7, 48], [3.9, 42], [4.1, 60], [4.3, 32], [4.5, 16], [4.7, 8], [4.9, 12]]
