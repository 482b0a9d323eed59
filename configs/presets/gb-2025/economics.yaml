# A figure here is an assumption unless it has a source. Replace the price and the discount rate
# with your own before you quote a total: they move it more than any other setting.
currency: GBP
price_year: 2025

tariff:
  currency: GBP
  price_year: 2025
  price_per_mwh: 80         # £; assumed: a round wholesale price, level in real terms, with no support

# Running costs as owners meet them.
charges:
  operation_share: 0.015      # of capital, a year; assumed, within the 1% to 4% of Lancaster University's North West Hydro Resource Model
  insurance_share: 0.005      # of capital, a year; assumed
  royalty_share: 0.06         # of revenue: the landowner's rent; assumed
  # Of revenue. Scottish rateable values averaged 24% of turnover in 2017, and bills have
  # 60% relief (Scottish Government 2020). The rate in the pound, 49p, is recalled.
  rates_revenue_share: 0.047

finance:
  replacements:             # assumed: a quarter of the machines and electrical works, which
    - {year: 20, share: 0.1} # Lancaster puts at 40% of capital, is renewed at mid-life
  discount_rate: 0.06       # assumed: real and before tax, for a mature technology
  life_years: 40            # assumed: between the 30 years of Jones and the 60 of Ramage and Everett (2018), Table 6.7
  co2_tonnes_per_mwh: 0.37  # assumed: gas in a combined-cycle plant is displaced
