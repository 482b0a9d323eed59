# Amounts are in the preset's currency and price year. Rates are real fractions.
objective: npv

# UK Retail Prices Index, yearly means (Office for National Statistics, series CHAW).
price_index:
  GBP: {1987: 101.9, 2008: 214.8, 2010: 223.6, 2012: 242.7, 2016: 263.1, 2025: 402.7}

charges:
  operation_share: 0.02   # of capital cost, a year; Jones (1988), §4.2.18
  power_factor: 1         # kW a kVA; assumed, since Jones gives none

finance:
  building_shares: [1]    # all capital in year 0; Jones (1988), §4.5.1
  capital_cost_factor: 1
  inflation: 0.02         # a year; assumed. Only debt, tax and unindexed prices feel it.
  declining_rates:        # for npv_declining alone; assumed, after the UK Treasury's social rates
    - {from_year: 0, rate: 0.035}
    - {from_year: 31, rate: 0.03}
    - {from_year: 76, rate: 0.025}

selection:
  fill_rates: [0.12, 0.10, 0.08, 0.06, 0.05, 0.04, 0.03, 0.02, 0.01, 0]
  envelope_rates: [0, 0.02, 0.04, 0.05, 0.06, 0.08, 0.10, 0.12, 0.15, 0.20]

analysis:
  list_schemes: true
  sensitivity_share: 0.2  # Ramos (2000), §10.2.5
  sensitivity_rate: 0.02  # the step of Ramos's Table 10.3
  head_edges_m: [3, 5, 10, 30, 50]        # Jones (1988), Tables 7.3 and 7.5
  capacity_edges_kw: [50, 100, 250, 500]  # the same
  confidence: 0.95
