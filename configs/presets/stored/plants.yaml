# A stored run has been searched already, so these change nothing in it.
discovery:
  plant_load_factor: 0.35
  plants_as_of_year: 0
  min_dam_height_m: 0
