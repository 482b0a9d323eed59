# Design as in Jones (1988). "reconstructed" marks a value that stands in for a
# lost figure.
design:
  flow_multiples: [1] # the mean flow less Q95 (§5.2.3)
  # Shaft kW and efficiency. reconstructed: Fig. 2.6 is lost, so these are fitted
  # to the capacities of Appendix A.
  generator_efficiency: [[50, 0.87], [150, 0.895], [250, 0.925], [500, 0.95], [800, 0.96]]
  # Jones gives output at the generator's terminals, with no outages (§2.4.1).
  losses: {open_intake_share: 0, transformer: 0, parasitic: 0, downtime: 0}
  pipe:
    friction_shares: [0.05] # §3.4.3
    fittings_share: 0.05 # §3.4.3
    fittings_k: 0
  # reconstructed: Fig. 3.10 is lost, so the ranges follow §3.5 and Appendix A.
  turbines:
    crossflow:
      max_head_m: 30
      # reconstructed: Jones's curve is flat (§2.4.1), as a guide vane divided
      # 1 to 2 makes it (§3.5.1.3). RETScreen's falls steadily.
      part_flow: [[0.1667, 0.88], [0.25, 0.95], [0.3333, 0.98], [0.5, 1], [0.9, 1], [1, 0.99]]
    propeller:
      max_head_m: 12 # Appendix A has none above 6.5 m, and other types from 9 m
      # reconstructed: RETScreen's Kaplan shape, with the peak further from full flow.
      part_flow: [[0.3333, 0.897], [0.4, 0.964], [0.5, 0.995], [0.6, 1], [0.8, 1], [1, 0.975]]
    turgo: {max_head_m: 300}
    pelton: {min_head_m: 300}
    kaplan: {enabled: false}

# The medians of the five new schemes of Appendix A.
assumed_layout: {transmission_m: 500, access_road_m: 100}
