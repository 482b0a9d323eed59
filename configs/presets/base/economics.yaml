# Amounts are in the preset's currency and price year. Rates are real fractions.
objective: npv

# UK Retail Prices Index, yearly means (Office for National Statistics, series CHAW).
price_index:
  GBP: {
    1987: 101.9, 1988: 106.9, 1989: 115.2, 1990: 126.1, 1991: 133.5, 1992: 138.5, 1993: 140.7, 1994: 144.1,
    1995: 149.1, 1996: 152.7, 1997: 157.5, 1998: 162.9, 1999: 165.4, 2000: 170.3, 2001: 173.3, 2002: 176.2,
    2003: 181.3, 2004: 186.7, 2005: 192.0, 2006: 198.1, 2007: 206.6, 2008: 214.8, 2009: 213.7, 2010: 223.6,
    2011: 235.2, 2012: 242.7, 2013: 250.1, 2014: 256.0, 2015: 258.5, 2016: 263.1, 2017: 272.5, 2018: 281.6,
    2019: 288.8, 2020: 293.1, 2021: 305.0, 2022: 340.3, 2023: 373.3, 2024: 386.7, 2025: 402.7}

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
