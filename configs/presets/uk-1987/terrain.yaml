terrain:
  max_height_m: 1400       # Ben Nevis is 1,345 m

discovery:
  min_dam_height_m: 0      # the survey of 1987 counted sites at dams
