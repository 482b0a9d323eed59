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

  # Fu's curve with this shape follows Budyko's original (Zhang et al. 2004).
  budyko_omega: 2.6
  curve:
    # Assumed: typical of British upland gauges. Set it from local records.
    q95_ratio: 0.1
    # Assumed: stores drain by half in a month.
    carry_over: 0.5

  # Years: Jones (1988), §2.3.2.
  records: {long_years: 10, short_years: 2}

  # Assumed; model_nested_share and own_share were chosen by cross-validation on
  # British gauges. The range is in km.
  donors:
    range_km: 60
    nested_share: 0.6
    model_nested_share: 0.9
    own_share: 0.05
    area_tolerance: 0.05

  # Half the width of the 80% interval of the logarithm of the flow error.
  errors:
    # Measured on British gauges by `make refit`.
    jones: 0.37
    # Assumed: wider than the 0.43 that budyko shows in Britain, where rain is well mapped.
    generic: 0.5
    # Assumed: the error of a user's own study, and that of a rating curve.
    given: 0.1
    gauged: 0.06
    # Assumed.
    outside_factor: 1.3

derived_evaporation:
  factor: 1
  # The usual height of an anemometer, and of published wind grids, in m.
  wind_height_m: 10
  # Assumed, in m. A thousand metres changes the result by a few per cent.
  height_m: 200

reserved_flow:
  # Leave Q95 in the river: Jones (1988), §2.3.2.3; ESHA (2004), §9.2.2.
  rule: uk
  take_share: 1
  # This share is not the user's, so a named rule keeps its own.
  take_share_stated: false
  # The median exceedance of the mean annual minimum in the same 663 records.
  annual_minimum_exceedance: 0.96
  # June to August, which become December to February south of the equator.
  summer_months: [6, 7, 8]
  summer_months_stated: false

  # British practice in 2025. A real licence is set site by site.
  named_rules:
    # SEPA, Guidance for developers of run-of-river hydropower schemes (2015),
    # part B, protects low flows, flow variability and high flows. The figures are
    # assumed: recalled from it, and not checked. It allows 1.3 to 1.5 times the mean.
    sepa:
      rule: percentile
      exceedance: 0.95
      small_catchments: [{below_km2: 10, rule: percentile, exceedance: 0.9}]
      rises_to_exceedance: 0.8
      cap_share_of_mean: 1.5
    # Natural Resources Wales, under Hydropower Guidance Note 2 (2014). Its decision
    # statements show Q95 with a take of 70% (PAN-021620, as applied for) and of 40%
    # (WPCC1475). Assumed: the higher share, for steep upland streams, and the cap.
    nrw: {rule: percentile, exceedance: 0.95, take_share: 0.7, cap_share_of_mean: 1}
    # Environment Agency, Hydroelectric power water abstraction levels (2024), sets
    # a hands-off flow, a cap, and a share by the river's sensitivity band. The figures
    # are assumed: recalled for the middle band, and not checked. An applicant may
    # make a case for more, and a scheme on a weir is usually allowed more.
    environment_agency: {rule: percentile, exceedance: 0.95, take_share: 0.4, cap_share_of_mean: 1.3}
    # Each nation's rule in its zone. Elsewhere, assumed: the form of Scotland's,
    # where most of the potential lies, with the lower cap and no need of an area.
    great_britain:
      rule: percentile
      exceedance: 0.95
      rises_to_exceedance: 0.8
      cap_share_of_mean: 1.3
      zones: {Scotland: sepa, Wales: nrw, England: environment_agency}

# October to September: Ramos (2000), §4.2. The dry year is the driest in ten,
# and firm power is RETScreen's (2004, §2.1).
simulation: {water_year_start: 10, dry_year_exceedance: 0.9, firm_exceedance: 0.95}
