hydrology:
  method: jones
  northern_ireland: false

  # Jones (1988). Rainfall and evaporation are in mm a year.
  jones:
    # Actual over potential evaporation: Figure 5.6, reconstructed. The dry end
    # is recalled from the Low Flow Studies and has not been checked.
    dry_saar_mm: 500
    dry_evaporation_ratio: 0.88
    wet_saar_mm: 1100
    # BFI from the shares of WRAP soil classes 1 to 5, and on rocks that give
    # extreme values: §2.3.2.2.
    bfi_constant: 0.60
    bfi_per_soil: [0.23, -0.03, -0.12, -0.17, -0.20]
    chalk_bfi: 0.9
    clay_bfi: 0.2
    # Q95 / mean flow = factor × BFI^exponent: Figure 2.4, reconstructed from
    # 663 British records by `make refit`.
    q95_factor: 0.396
    q95_exponent: 1.17
    # Northern Ireland, §5.2.3: Q95 is 7.8% of the mean flow, and 0.55% more
    # for each 1% of the catchment on sand and gravel.
    gravel_q95_constant: 0.078
    gravel_q95_slope: 0.55

reserved_flow:
  # Leave Q95 in the river: Jones (1988), §2.3.2.3; ESHA (2004), §9.2.2.
  rule: uk
  take_share: 1
  # The median exceedance of the mean annual minimum in the same 663 records.
  annual_minimum_exceedance: 0.96
  # June to August; change them south of the equator.
  summer_months: [6, 7, 8]
