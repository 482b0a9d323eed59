# Design as in Jones (1988). "reconstructed" marks a value that stands in for a
# lost figure.
design:
  flow_multiples: [1] # the mean flow less Q95 (§5.2.3)
  # Shaft kW and efficiency. reconstructed: Fig. 2.6 is lost, so these are fitted
  # to the capacities of Appendix A.
  generator_efficiency: [[50, 0.86], [150, 0.88], [500, 0.94], [800, 0.96]]
  # Jones gives output at the generator's terminals, with no outages (§2.4.1).
  losses: {open_intake_share: 0, transformer: 0, parasitic: 0, downtime: 0}
  pipe:
    friction_shares: [0.05] # §3.4.3
    fittings_share: 0.05 # §3.4.3
    fittings_k: 0
  # reconstructed: Fig. 3.10 is lost, so the ranges follow §3.5 and Appendix A.
  turbines:
    crossflow: {max_head_m: 30}
    turgo: {max_head_m: 300}
    pelton: {min_head_m: 300}
    kaplan: {enabled: false}

# The medians of the five new schemes of Appendix A.
assumed_layout: {transmission_m: 500, access_road_m: 100}
