# RETScreen's costing of Rose Blanche, Newfoundland (2004, §2.5.3), which comes to
# $16,262,000. The textbook gives no flows or prices, so only the costs mean anything.
preset: generic
currency: CAD
price_year: 2000
tariff: {price_per_mwh: 50}
charges: {currency: CAD, price_year: 2000}
screening: {max_capacity_kw: 10000}

site:
  name: Rose Blanche
  gross_head_m: 120.2
  head_loss_m: 6
  flow_schedule: [6.1]
  design_flow_m3s: 6.1
  turbine: francis
  units: 2
  pipeline_m: 1300
  pipe_diameter_m: 1.61
  transmission_m: 5000
  access_road_m: 5000

design:
  efficiency_model: retscreen
  drivetrain: {frequency_hz: 60}
costs:
  currency: CAD
  price_year: 2000
  model: retscreen
  retscreen:
    index: 1
    class: small
    frost_days: 200
    interest_rate: 0.09
    dam_crest_m: 250
    borrow_pit_km: 3
    road_difficulty: 3
    line_difficulty: 1
    voltage_kv: 44
    pipe_wall_mm: 8.1
  # The other models in the same money: the preset's figures over RETScreen's 1.051.
  jones: {index: 3.76}
  aggidis: {index: 1.372}
  ornl: {index: 0.907}
  modern:
    grid_connection: {fixed: 38060, per_kw: 143, per_m: 43}
    consenting: {fixed: 47570, per_kw: 57}
    fish_screening: {fixed: 14270, per_m3s: 23790}
