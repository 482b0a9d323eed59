# How schemes are designed. These values are today's practice; uk-1987 replaces
# many of them. "reconstructed" marks a value that stands in for a lost figure.
design:
  # Design flows to try, as multiples of the mean flow less Q95. Jones (1988,
  # Appendix A) tried 0.5 to 2.
  flow_multiples: [0.35, 0.5, 0.7, 0.85, 1, 1.25, 1.5, 2]
  max_units: 3
  jets: 2 # on a Pelton or Turgo wheel; assumed

  efficiency_model: jones
  retscreen:
    manufacture_coefficient: 4.5 # RETScreen's default (2004, Appendix A)
    efficiency_adjustment: 0
  drive_efficiency: 0.98 # Jones, §2.4.1
  # Shaft kW and efficiency (ESHA 2004, Table 6.8).
  generator_efficiency: [[10, 0.91], [50, 0.94], [100, 0.95], [250, 0.955], [500, 0.96], [1000, 0.97]]
  losses:
    open_intake_share: 0.03 # of gross head; assumed, within RETScreen's 1-5% (Fig. 15)
    tailwater_m: 0
    transformer: 0.01 # assumed
    parasitic: 0.01 # assumed
    downtime: 0.04 # assumed: two weeks a year
  firm_exceedance: 0.95 # RETScreen, §2.1.3
  isolated_grid:
    peak_load_kw: 0 # a central grid
    load_duration: [1, 0.8, 0.68, 0.58, 0.48, 0.35] # assumed: a village with a load factor of 64%

  pipe:
    friction_shares: [0.025, 0.05, 0.1] # of gross head; around Jones's 5% (§3.4.3)
    fittings_share: 0.01 # of gross head, for the intake; RETScreen, Fig. 15
    fittings_k: 1.5 # velocity heads; assumed for an entry, a few bends and a valve
    roughness_mm: 0.1 # assumed: between plastic and cast iron in Jones's Table 3.5
    max_velocity_ms: 5 # assumed
    min_diameter_m: 0.15 # the smallest of Jones's Table 4.1
    max_diameter_m: 2.5 # the largest of Jones's Table 3.4

  # Ranges are of gross head and of one unit's flow. peak is Jones's Table 2.1
  # and cut_off his §2.4.2. part_flow is reconstructed: the shapes of RETScreen's
  # Appendix A stand in for Jones's Fig. 2.5.
  turbines:
    crossflow:
      enabled: true
      min_head_m: 2 # Jones, §3.5.1.3
      max_head_m: 40 # assumed: Jones's cost curve is for up to about 30 m
      min_flow_m3s: 0
      max_flow_m3s: 8 # Jones gives 7 and uses 7.62 (Appendix A)
      min_flow_per_head: 0
      min_unit_kw: 0
      cut_off: 0.16666666666666666
      peak: [[35, 0.75], [75, 0.83]]
      part_flow: [[0.1667, 0.707], [0.25, 0.827], [0.3333, 0.867], [0.5, 0.905], [1, 1]]
      manufacturer_curve: []
    turgo:
      enabled: true
      min_head_m: 30 # Jones, §3.5.1.2
      max_head_m: 300 # Jones, §3.5.1.2
      min_flow_m3s: 0
      max_flow_m3s: 4 # assumed
      min_flow_per_head: 0
      min_unit_kw: 0
      cut_off: 0.16666666666666666
      peak: [[35, 0.75], [75, 0.83], [150, 0.85], [500, 0.87], [1000, 0.885], [2000, 0.90]]
      part_flow: [[0.1667, 0.786], [0.25, 0.934], [0.3333, 0.984], [0.5, 1], [0.85, 1], [1, 0.983]]
      manufacturer_curve: []
    pelton:
      enabled: true
      min_head_m: 50 # ESHA, Table 6.3
      max_head_m: 1300 # ESHA, Table 6.3
      min_flow_m3s: 0
      max_flow_m3s: 3 # assumed
      min_flow_per_head: 0
      min_unit_kw: 0
      cut_off: 0.16666666666666666
      peak: [[35, 0.75], [75, 0.83], [150, 0.85], [500, 0.87], [1000, 0.885], [2000, 0.90]]
      part_flow: [[0.1667, 0.786], [0.25, 0.934], [0.3333, 0.984], [0.5, 1], [0.85, 1], [1, 0.983]]
      manufacturer_curve: []
    francis:
      enabled: true
      min_head_m: 10 # Jones, §3.5.2.1, for a spiral casing
      max_head_m: 350 # ESHA, Table 6.3
      min_flow_m3s: 0
      max_flow_m3s: 50 # assumed
      min_flow_per_head: 0.007 # assumed: ESHA's example has 1.5 m³/s at 200 m (§6.9)
      min_unit_kw: 100 # where Jones's cost curves start (Fig. 4.9)
      cut_off: 0.3333333333333333
      peak: [[35, 0.77], [75, 0.85], [150, 0.875], [500, 0.90], [1000, 0.915], [2000, 0.93]]
      part_flow: [[0.3333, 0.63], [0.4, 0.738], [0.5, 0.862], [0.6, 0.943], [0.7, 0.987], [0.8, 1], [0.9, 0.991], [1, 0.958]]
      manufacturer_curve: []
    propeller:
      enabled: true
      min_head_m: 2 # ESHA, Table 6.3
      max_head_m: 30 # Jones, §3.5.2.2
      min_flow_m3s: 1.5 # reconstructed: the least in Appendix A is 1.74
      max_flow_m3s: 50 # assumed
      min_flow_per_head: 0.15 # assumed
      min_unit_kw: 0
      cut_off: 0.3333333333333333
      peak: [[35, 0.74], [75, 0.82], [150, 0.84], [500, 0.86], [1000, 0.875], [2000, 0.89]]
      # RETScreen's Kaplan shape, since Jones's propeller has adjustable blades.
      part_flow: [[0.3333, 0.897], [0.4, 0.964], [0.5, 0.995], [0.6, 1], [0.9, 1], [1, 0.995]]
      manufacturer_curve: []
    kaplan:
      enabled: true
      min_head_m: 2 # ESHA, Table 6.3
      max_head_m: 40 # ESHA, Table 6.3
      min_flow_m3s: 2 # assumed
      max_flow_m3s: 60 # assumed
      min_flow_per_head: 0.15 # assumed
      min_unit_kw: 100 # assumed
      cut_off: 0.2 # ESHA, §6.2.5
      # Jones's propeller and the 2 points that double regulation adds (ESHA, Table 6.7).
      peak: [[35, 0.76], [75, 0.84], [150, 0.86], [500, 0.88], [1000, 0.895], [2000, 0.91]]
      part_flow: [[0.2, 0.456], [0.25, 0.693], [0.3333, 0.897], [0.4, 0.964], [0.5, 0.995], [0.6, 1], [0.9, 1], [1, 0.995]]
      manufacturer_curve: []
    # Experimental. To use it, also lower the least heads under screening.
    oscillator:
      enabled: false
      min_head_m: 0.5 # Jones, §6.1
      max_head_m: 3
      min_flow_m3s: 10 # the greatest flows of the 3 m and 6 m units (Table 6.2)
      max_flow_m3s: 52
      min_flow_per_head: 6.7 # keeps the head within 65% of a unit's depth, as at Raowal
      min_unit_kw: 10 # §6.1
      cut_off: 0.39 # Table 6.2
      # The hydraulic motor, in January and May of Table 6.4. The power in the oil
      # follows a characteristic reconstructed from the same two rows.
      peak: [[0, 0.91]]
      part_flow: [[1, 1]]
      manufacturer_curve: []

  details: true
  drivetrain:
    frequency_hz: 50
    direct_above_rpm: 400 # ESHA, §6.3
    least_setting_m: 0 # no excavation, as in ESHA's example (§6.9)
    synchronous_from_kw: 1000 # ESHA, §6.4
    generator_margin: 1.3 # Jones, §2.4.1
  waterway:
    submergence_factor: 2.3 # an asymmetric approach (Ramos 2000, equation 5.1)
    # Within the ranges of Jones, §3.2.3. The coefficient, for square bars, is
    # recalled: his Fig. 3.5 is lost.
    screen: {approach_ms: 0.5, bar_mm: 8, gap_mm: 25, angle_deg: 60, coefficient: 2.42}
    # 2 m a minute is from Jones, §3.2.4; the shape is assumed.
    basin: {settling_m_per_min: 2, grain_mm: 0, through_ms: 0.2, width_per_depth: 1.5}
    leat: # velocities from Jones, §3.3.1, and roughness from Table 3.1; the sides are assumed
      unlined: {velocity_ms: 0.5, manning: 0.030, side_deg: 34}
      geotextile: {velocity_ms: 1, manning: 0.018, side_deg: 45}
      concrete: {velocity_ms: 1, manning: 0.015, side_deg: 90}
    economic_diameter_factor: 1.3 # steel and a middling price (Ramos, equation 5.37)
    # Sizes and ratings follow Jones's Table 3.4. Steel's modulus and least wall are
    # from Ramos, §5.4.5. The other figures are assumed.
    materials:
      - {name: upvc, min_diameter_m: 0.08, max_diameter_m: 0.2, rating_m: 150, stress_mpa: 12.5, modulus_gpa: 3, least_wall: 0.035, corrosion_mm: 0}
      - {name: grp, min_diameter_m: 0.2, max_diameter_m: 1, rating_m: 240, stress_mpa: 70, modulus_gpa: 15, least_wall: 0.015, corrosion_mm: 0}
      - {name: grp, min_diameter_m: 0.9, max_diameter_m: 2.5, rating_m: 160, stress_mpa: 70, modulus_gpa: 15, least_wall: 0.015, corrosion_mm: 0}
      - {name: ductile iron, min_diameter_m: 0.08, max_diameter_m: 0.45, rating_m: 400, stress_mpa: 140, modulus_gpa: 170, least_wall: 0.012, corrosion_mm: 2}
      - {name: ductile iron, min_diameter_m: 0.45, max_diameter_m: 1.6, rating_m: 250, stress_mpa: 140, modulus_gpa: 170, least_wall: 0.012, corrosion_mm: 2}
      - {name: steel, min_diameter_m: 0.05, max_diameter_m: 10, rating_m: 4000, stress_mpa: 140, modulus_gpa: 200, least_wall: 0.0084, corrosion_mm: 1}
    closure_s: 10 # assumed
    deflector_closure_s: 40 # assumed
    max_starting_s: 2.5 # ESHA, §6.5
    allowed_surge: [[50, 0.5], [200, 0.35], [500, 0.2]] # Ramos, §7.3.1
    thoma_factor: 1.5 # assumed
  pondage: {hours: 0, peak_from_hour: 16, peak_hours: 4}

assumed_layout:
  transmission_m: 1000 # assumed: the longest in Jones's Appendix A
  access_road_m: 300 # assumed
  pipeline_above_head_m: 10 # nearly all of Jones's schemes with no pipeline are lower (Table 7.5)
  pipeline_per_head_m: 9 # the median of Appendix A
