# Every figure here is an assumption. Replace the price and the discount rate
# with your own before you quote a total: they move it more than any other setting.
currency: GBP
price_year: 2025

tariff:
  currency: GBP
  price_year: 2025
  price_per_mwh: 80         # £; assumed: a round wholesale price, level in real terms, with no support

finance:
  discount_rate: 0.06       # assumed: real and before tax, for a mature technology
  life_years: 40            # assumed: between the 30 years of Jones and the 60 of Ramage and Everett (2018), Table 6.7
  co2_tonnes_per_mwh: 0.37  # assumed: gas in a combined-cycle plant is displaced
