uncertainty:
  draws: 500
  seed: 1
  # From the correlation of held-out errors between British gauges, which
  # `make refit` reports. The common share is assumed: cross-validation cannot
  # see an error in the rainfall or the period that all gauges have.
  flow_common_share: 0.1
  flow_near_share: 0.4
  flow_range_km: 10
  # gb-2025 and generic have their own spread of cost. This one is assumed for a
  # desk study: costs overrun further than they undershoot, and a cost model's
  # bias is common to all its sites.
  cost_p90_factor: 0.75
  cost_p10_factor: 1.45
  cost_common_share: 0.3
