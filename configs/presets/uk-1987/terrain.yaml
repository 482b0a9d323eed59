terrain:
  max_height_m: 1400       # Ben Nevis is 1,345 m
