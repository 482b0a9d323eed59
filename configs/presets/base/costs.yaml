# Capital costs, as gb-2025 and generic use them: Jones's components in pounds of
# 2025, with the costs that have arisen since. gb-2025 calibrates them on built
# schemes, and uk-1987 replaces some values.
# "reconstructed" marks a value that stands in for a lost figure of Jones (1988);
# those are set so that costs and shares agree with his Tables 7.1 to 7.6.
costs:
  currency: GBP
  price_year: 2025
  model: jones
  compare: false
  factors: {} # such as {pipeline: 1.3}
  unit_costs: {} # such as {access_road: {per_m: 90}}

  # Pounds of April 1987. A law costs coefficient x size ^ exponent.
  jones:
    index: 3.952 # UK Retail Prices Index (ONS series CHAW): 402.7 in 2025, 101.9 in 1987
    dewatering: {coefficient: 1000, exponent: 0.5} # reconstructed: "hundreds to thousands" (§4.2.1)
    weir: {coefficient: 1800, exponent: 0.8} # reconstructed: the four weirs of Appendix A at £200 a m² of face
    screens_per_m3s: 346 # 66 + 280 (§4.2.2.1)
    gates: {coefficient: 1800, exponent: 0.75} # reconstructed (Fig. 4.1)
    high_head_intake: {coefficient: 10404.57, exponent: 0.58} # exp(9.25) (Fig. 4.2)
    low_head_intake: {coefficient: 6000, exponent: 0.75} # reconstructed (Fig. 4.3)
    rake: {coefficient: 4486.17, exponent: 0.677} # 1000 exp(1.501) (Fig. 4.4)
    rake_above_m3s: 10 # §3.2.3
    leat: # reconstructed (Fig. 4.5), in the order of cost of §3.3.1
      lining: unlined
      unlined: {coefficient: 15, exponent: 0.6}
      geotextile: {coefficient: 30, exponent: 0.55}
      concrete: {coefficient: 130, exponent: 0.5}
    header_tank: {coefficient: 4369.92, exponent: 0.58} # 0.42 exp(9.25) (Fig. 4.6)
    pipes: # Table 4.1
      concrete: [[0.3, 27.3], [0.35, 34.5], [0.45, 42.9], [0.6, 57.4], [0.9, 97.6], [1.2, 144.9], [1.8, 326.3]]
      low_pressure_grp: [[0.3, 44.3], [0.4, 53.0], [0.6, 88.8], [0.8, 138.0], [1.0, 198.6], [1.2, 255.5], [1.4, 325.1], [1.6, 409.9], [1.8, 516.4]]
      grp: [[0.3, 49.8], [0.4, 57.1], [0.6, 102.8], [0.8, 155.1], [1.0, 226.6], [1.2, 295.5], [1.4, 379.1], [1.6, 478.9], [1.8, 605.4]]
      ductile_iron: [[0.15, 24.2], [0.3, 54.4], [0.45, 89.6], [0.6, 131.6], [0.8, 202.3], [0.9, 252.4], [1.0, 307.1], [1.2, 407.8], [1.6, 648.2]]
      grp_rating_m: [[1.0, 240], [1.2, 160]] # Table 3.4
      iron_rating_m: [[0.3, 400], [0.6, 250]] # Table 3.4 gives 250 to 400; the bores are assumed
      surge_allowance: 0.1 # "a little in excess of the static pressure" (§3.4.3)
      beyond_exponent: 2 # that of the last two rows of plastic pipe

    # A set costs exp(a - b ln head) a kW (Figs. 4.7 to 4.10). The curves would
    # fall for ever, so each stops at the greatest head of its kind in §3.5 and
    # Appendix A. max_head_m and powerhouse (Fig. 4.11) are reconstructed.
    crossflow:
      bands: [{from_kw: 0, a: 7.237, b: 0.554}]
      max_head_m: 30
      powerhouse: {coefficient: 14000, exponent: 0.5}
    impulse:
      bands: [{from_kw: 0, a: 9.93, b: 0.911}]
      max_head_m: 200
      powerhouse: {coefficient: 24000, exponent: 0.5}
    francis:
      bands:
        - {from_kw: 100, a: 8.225, b: 0.536}
        - {from_kw: 200, a: 7.483, b: 0.499}
        - {from_kw: 400, a: 6.846, b: 0.444}
        - {from_kw: 600, a: 6.531, b: 0.398}
      max_head_m: 100
      powerhouse: {coefficient: 20000, exponent: 0.5}
    propeller:
      bands:
        - {from_kw: 0, a: 7.771, b: 0.8216} # b is misprinted as 8.216
        - {from_kw: 100, a: 7.316, b: 0.717}
        - {from_kw: 200, a: 7.088, b: 0.704}
        - {from_kw: 400, a: 6.903, b: 0.753}
        - {from_kw: 600, a: 6.800, b: 0.763}
      max_head_m: 12
      powerhouse: {coefficient: 14000, exponent: 0.5}
    kaplan_factor: 1.35 # the ratio of RETScreen's two formulae at 5 m, with their generators
    # £470,000 for the 6 m unit of 52 m³/s (§6.9); the exponent, that of its
    # area, is assumed.
    oscillator: {coefficient: 19920, exponent: 0.8}
    smooth_bands: true # the bands make a set of 600 kW cheaper than one of 599 kW
    aggidis_floor: 1 # assumed: Jones's prices a kW know nothing of the cost of being small

    isolated_below_kw: 50 # §4.2.9
    isolated_protection: 5000 # §4.2.9
    parallel_protection: 10000 # §4.2.9
    control_per_unit: 5000 # §4.2.10
    transformer: {coefficient: 110, exponent: 0.6} # reconstructed (Fig. 4.12)
    transmission_per_m: 11 # §4.2.12
    access_road_per_m: 35.35 # §4.2.13
    isolated_installation: 4030 # §4.2.14
    parallel_installation: [[1000, 6770], [5000, 9025]] # §4.2.14
    earthworks: # §4.2.15
      desilting_per_m3: 0.54
      rock_per_m3: 52.4
      soft_per_m3: 1.87
      clearance_per_m2: 0.10
      sheet_piling_factor: 1 # the formula gives half the price of gabions; a rate may be lost
      gabion_factor: 1
      geotextile_factor: 1
    # reconstructed (Fig. 4.13): 15.9% of the cost of the smallest schemes, 13% of
    # the mean and 9.4% of the largest (Tables 7.2 and 7.4).
    fees: {coefficient: 0.868, exponent: 0.855}
    contingency: 0.10 # §4.2.17

  # Pounds of 2025. All assumed: no published schedule stands behind them. Give the
  # network operator's and the regulator's own figures under unit_costs, since a
  # calibration multiplies these.
  modern:
    # per_m doubles Jones's indexed line.
    grid_connection: {fixed: 40000, per_kw: 150, per_m3s: 0, per_unit: 0, per_m: 45}
    consenting: {fixed: 50000, per_kw: 60, per_m3s: 0, per_unit: 0, per_m: 0}
    fish_screening: {fixed: 15000, per_kw: 0, per_m3s: 25000, per_unit: 0, per_m: 0}

  # The other models come to pounds of 2025 by an exchange rate and the Retail
  # Prices Index. The rates, and the index for 2000 and 2014, are recalled.

  # RETScreen (2004, Appendix B). The site's features are assumed: a low weir on
  # rock in a mild country with Canada's costs.
  retscreen:
    index: 1.051 # 2.25 dollars a pound; index 170.3
    class: by_flow
    frost_days: 0
    interest_rate: 0.06
    central_grid: true
    dam_crest_m: 15
    rock_at_dam: true
    borrow_pit_km: 3
    tote_road: false
    road_difficulty: 2
    line_difficulty: 1.5
    voltage_kv: 11
    pipe_wall_mm: 0
    canal_rock_share: 0
    soil_slope_deg: 10
    rock_slope_deg: 20
    tunnel_m: 0
    tunnel_loss: 0.04
    tunnel_lined: 0.5
    equipment_ratio: 1
    fuel_ratio: 1
    labour_ratio: 1
    manufacture: 1

  # Both correlations are quoted at second hand.
  aggidis: {index: 1.442, coefficient: 15600, power_exponent: 0.56, head_exponent: -0.112} # 1.30 euros a pound; index 214.8
  ornl: {index: 0.953, coefficient: 9605710, power_exponent: 0.977, head_exponent: -0.126} # 1.65 dollars a pound; index 256.0
