hydrology:
  # Needs no soil map and no gauges. Both make it much better: see docs/reference/hydrology.md.
  method: budyko
