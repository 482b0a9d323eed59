currency: GBP
price_year: 1987
objective: irr            # Jones (1988) sizes and ranks by IRR

# The export tariff of England and Wales, in £ a MWh; Jones (1988), Table 4.3.
tariff:
  currency: GBP
  price_year: 1987
  price_per_mwh: 26.6     # at all other times
  periods:
    - {from: "00:30", to: "07:30", price_per_mwh: 16.4}
    - {from: "07:30", to: "20:00", days: weekdays, months: [11, 2], price_per_mwh: 42.5}
    - {from: "07:30", to: "20:00", days: weekdays, months: [12, 1], price_per_mwh: 72.5}
  adjustment_per_mwh: -1.12   # the fuel adjustment of 1987-88

charges:
  currency: GBP
  price_year: 1987
  standing_per_month: 23        # £; Table 4.3
  capacity_per_kva_month: 0.74  # £; Table 4.3

finance:
  discount_rate: 0.05       # the Treasury's test rate; §5.4
  life_years: 30            # §4.5.1
  co2_tonnes_per_mwh: 0.9   # assumed: coal is displaced
