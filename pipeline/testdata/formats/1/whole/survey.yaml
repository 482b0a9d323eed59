version: 1
title: A synthetic valley
preset: generic
crs: EPSG:32632
inputs: {sites: sites.csv, gauges: gauges.csv, flows: flows}
hydrology: {model: model.json}
design: {flow_multiples: [0.5, 1]}
tariff: {price_per_mwh: 160}
output: {exports: []}
scenarios:
  - {name: grant, redesign: false, finance: {capital_cost_factor: 0.8}}
