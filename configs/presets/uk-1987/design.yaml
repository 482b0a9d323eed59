# Design as in Jones (1988). "reconstructed" marks a value that stands in for a
# lost figure.
design:
  flow_multiples: [1] # the mean flow less Q95 (§5.2.3)
  # Shaft kW and efficiency. reconstructed: Fig. 2.6 is lost, so these are fitted
  # to the 55 rows of Appendix A.
  generator_efficiency: [[50, 0.95], [150, 0.955], [300, 0.97]]
  # Jones gives output at the generator's terminals, with no outages (§2.4.1).
  losses: {open_intake_share: 0, transformer: 0, parasitic: 0, downtime: 0}
  pipe:
    friction_shares: [0.05] # §3.4.3
    fittings_share: 0.05 # §3.4.3
    fittings_k: 0
  # reconstructed: Fig. 3.10 is lost, so the ranges follow §3.5 and Appendix A.
  # Fig. 2.5 is lost too: part_flow is fitted to the 55 rows of Appendix A, with one
  # curve for each type.
  turbines:
    crossflow:
      max_head_m: 30
      part_flow: [[0.1667, 0.92], [0.25, 0.955], [0.3333, 0.98], [0.5, 1], [0.75, 0.993], [1, 0.95]]
    turgo:
      part_flow: [[0.1667, 0.92], [0.25, 0.955], [0.3333, 0.98], [0.5, 1], [0.75, 0.988], [1, 0.93]]
    pelton:
      part_flow: [[0.1667, 0.92], [0.25, 0.955], [0.3333, 0.98], [0.5, 1], [0.75, 0.988], [1, 0.93]]
    francis:
      min_flow_per_head: 0.015 # Appendix A has one for 1.17 m³/s at 70 m, and a Turgo for 1.04 at 75 m
      part_flow: [[0.3333, 0.55], [0.4, 0.65], [0.5, 0.776], [0.6, 0.874], [0.7, 0.944], [0.8, 0.986], [0.9, 1], [1, 0.955]]
    propeller:
      max_head_m: 12 # Appendix A has none above 6.5 m, and other types from 9 m
      part_flow: [[0.3333, 0.92], [0.4, 0.955], [0.5, 0.989], [0.6, 1], [1, 1]]
    kaplan: {enabled: false}

# The medians of the five new schemes of Appendix A.
assumed_layout: {transmission_m: 500, access_road_m: 100}
