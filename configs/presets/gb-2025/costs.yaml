# Jones's components in pounds of 2025, with the costs that have arisen since.
costs:
  currency: GBP
  price_year: 2025
  jones:
    index: 3.952 # UK Retail Prices Index (ONS series CHAW): 402.7 in 2025, 101.9 in 1987
  # All assumed: no published schedule stands behind them. Replace them with the
  # network operator's and the regulator's figures where you have them.
  modern:
    grid_connection: {fixed: 40000, per_kw: 150, per_m: 45} # pounds; per_m doubles Jones's indexed line
    consenting: {fixed: 50000, per_kw: 60} # pounds
    fish_screening: {fixed: 15000, per_m3s: 25000} # pounds
  # The exchange rates, and the index for 2000 and 2014, are recalled.
  retscreen: {index: 1.051} # 2.25 dollars a pound; index 170.3
  aggidis: {index: 1.442} # 1.30 euros a pound; index 214.8
  ornl: {index: 0.953} # 1.65 dollars a pound; index 256.0
