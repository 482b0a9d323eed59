# A flow model from the British gauges. The paths expect the real data in
# shared/data beside the checkout; see docs/guides/calibrate-flows.md.
title: British gauges
crs: EPSG:27700
inputs:
  gauges:
    path: ../../../../shared/data/gb/gauges.csv
    credit: CAMELS-GB, Coxon et al., © UKCEH and University of Bristol
  flows: ../../../../shared/data/gb/flows
  dem: ../../../../shared/data/gb/dem/*.tif
  rainfall: ../../../../shared/data/gb/rainfall.tif
  evaporation: ../../../../shared/data/gb/evaporation.tif
  soil: ../../../../shared/data/gb/soil.tif
calibration: {group_by: hydrometric_area}
