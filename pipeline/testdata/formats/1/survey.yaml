version: 1
title: Gwaelod, a synthetic island
preset: gb-2025
crs: EPSG:27700
discover: true
inputs:
  sites: sites.csv
  dem: terrain.tif
  rainfall: {path: rainfall.tif, credit: Synthetic data}
  regions: regions.geojson
hydrology: {model: model.json}
terrain: {rivers_output_km2: 10}
discovery: {min_catchment_km2: 25}
design: {flow_multiples: [0.5, 1]}
tariff: {price_per_mwh: 160}
output: {exports: [], monthly_curves_max_sites: 0}
scenarios:
  - {name: grant, redesign: false, finance: {capital_cost_factor: 0.8}}
