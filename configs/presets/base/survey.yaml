screening:
  min_capacity_kw: 25          # Jones (1988), §5.2.1
  min_remote_capacity_kw: 50   # §5.2.1: below this, grid protection and metering cost too much
  max_capacity_kw: 5000        # the upper end of Jones's cost curves (§4.2.14)
  min_head_m: 2                # §5.2.2
  min_virgin_head_m: 3         # §5.2.2: where there is no weir
  min_data_share: 0.9          # a catchment with less data than this on any grid fails

output:
  monthly_curves_max_sites: 20000
