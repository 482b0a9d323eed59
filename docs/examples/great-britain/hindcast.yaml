# Great Britain as it was in 2009, under the Feed-in Tariff as it came to be. The
# paths expect the real data in shared/data beside the checkout; see
# docs/evidence/hindcast.md.
title: The British Feed-in Tariff, from 2009
preset: gb-2025
crs: EPSG:27700
discover: true
inputs:
  dem:
    path: ../../../../shared/data/gb/dem/*.tif
    credit: Contains OS data © Crown copyright and database right 2013 (OS Terrain 50)
  rainfall:
    path: ../../../../shared/data/gb/rainfall.tif
    credit: Met Office HadUK-Grid v1.2, Hollis et al. (2019), © Crown copyright
  evaporation:
    path: ../../../../shared/data/gb/evaporation.tif
    credit: Derived from Met Office HadUK-Grid v1.2, © Crown copyright
  soil:
    path: ../../../../shared/data/gb/soil.tif
    credit: WRAP map of the Wallingford Procedure, digitised by Patryk Obermajer
  regions:
    path: ../../../../shared/data/gb/layers/councils.geojson
    columns: {region: code}
    credit: Boundaries and parks from ONS and OS, © Crown copyright
  plants:
    path: ../../../../shared/data/gb/plants-all.csv
    credit: Stations from the Department for Energy Security and Net Zero, Open Government Licence
  licence_zones: ../../../../shared/data/gb/layers/nations.geojson
  # These lower the chance of consent, and leave the costs alone.
  penalties:
    - {path: ../../../../shared/data/gb/layers/national-parks.geojson, name: national park, cost_factor: 1}
    - {path: ../../../../shared/data/gb/layers/wild-land-scotland.geojson, name: wild land, cost_factor: 1, credit: Wild land from NatureScot}
discovery:
  plants_as_of_year: 2009
  outlines: false
output:
  exports: []

finance:
  hurdle_rate: 0.092      # the return that the government's review of December 2015 took hydro to need

scenarios:
  - name: feed-in-tariff
    description: The generation tariff of each date, on top of the market price
    deployment:
      first_year: 2010
      last_year: 2024
      commitments_from: 2007-07-01  # so that the first years have the schemes then under way
      lead_years: 2                 # assumed: as long as preliminary accreditation held a rate
      lead_spread_years: 0.5        # assumed
      consent:                      # assumed
        chance: 0.85
        by_designation: {national park: 0.7, wild land: 0.5}
      # These three are fitted to the capacity added from 2010 to 2015.
      uptake_per_point: 0.16
      industry: {start_mw_per_year: 7, growth: 0.65}
      support:
        paid_as: premium
        term_years: 20
        currency: GBP
        price_year: 2020
        closes: 2019-03-31
        rates:                      # assumed: a certificate of the Renewables Obligation
          - {from: 2007-07-01, to: 2010-03-31, price_per_mwh: 70}
        table:
          path: ../../../../shared/data/gb/feed-in-tariff.csv
          columns:
            from: eligible_from
            to: eligible_to
            from_kw: above_kw
            to_kw: up_to_kw
            price_per_mwh: generation_p_per_kwh_2020
        table_factor: 10            # from pence a kWh
