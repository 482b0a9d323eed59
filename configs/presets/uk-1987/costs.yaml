# Costs as in Jones (1988, chapter 4).
costs:
  currency: GBP
  price_year: 1987
  jones: {index: 1, smooth_bands: false, aggidis_floor: 0}
  modern:
    grid_connection: {fixed: 0, per_kw: 0, per_m: 0}
    consenting: {fixed: 0, per_kw: 0}
    fish_screening: {fixed: 0, per_m3s: 0}
  # The other models, taken back to 1987 by the UK Retail Prices Index (101.9).
  # The exchange rates, and the index for 2000 and 2014, are recalled.
  retscreen: {index: 0.266} # 2.25 dollars a pound; index 170.3
  aggidis: {index: 0.365} # 1.30 euros a pound; index 214.8
  ornl: {index: 0.241} # 1.65 dollars a pound; index 256.0
