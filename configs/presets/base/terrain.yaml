terrain:
  river_km2: 0.25          # assumed: below the smallest catchment that can give 25 kW
  sea_level_m: 0
  max_height_m: 8900       # just above Everest
  max_void_km2: 1          # assumed: a wider hole can hide a watershed
  overlap_tolerance_m: 1   # the rounding of a model in whole metres
  snap_m: 300              # assumed: six cells of 50 m
  area_tolerance: 0.05
  rivers_output_km2: 2

discovery:
  min_catchment_km2: 0.5   # assumed: a smaller catchment is too uncertain on 50 m cells
  max_reach_m: 3000        # assumed
  min_gradient: 0.01       # assumed: pipe never pays on a flatter reach
  min_head_m: 5            # assumed: heights in a national model are good to a few metres
  max_hollow_m: 3          # assumed: anything deeper is a quarry, or a gorge that the model misses
  high_tide_m: 4           # assumed: a model may show tidal channels at low water
  min_spacing_m: 100       # assumed: room for a tailrace and the next weir's pool
  worth_multiples: [1, 0.86, 1.2, 0.74, 1.5, 2, 3, 5] # from a poor market price to the richest feed-in tariff
  technical_efficiency: 0.75 # assumed: pipe 0.93, turbine 0.85, generator 0.95
  outlines: true
  route_factor: 1.25       # assumed
  demand_within_m: 500     # assumed
  plant_buffer_m: 500      # assumed: registers place plants only roughly
  plant_load_factor: 0.35  # assumed: between peaking and run-of-river plants
  plants_as_of_year: 0
  min_dam_height_m: 15     # assumed: a lower dam cannot be told from a natural sill
