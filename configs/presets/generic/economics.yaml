# Every figure here is an assumption, and none is local to any country. To report
# in other money, set currency, price_year and exchange_rates, and give a tariff.
currency: GBP
price_year: 2025

tariff:
  currency: GBP
  price_year: 2025
  price_per_mwh: 80         # £; assumed: flat, and level in real terms

finance:
  discount_rate: 0.08       # ESHA (2004), §8.4.3
  life_years: 30            # ESHA (2004), §8.4.2.1
  co2_tonnes_per_mwh: 0.5   # assumed: a mixed fossil and renewable grid
