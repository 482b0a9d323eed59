# Wales and its borders on the terms of Jones (1988). Read the totals of region Wales.
title: Wales, by the method and prices of 1987
preset: uk-1987
crs: EPSG:27700
discover: true
inputs:
  dem:
    path: ../../../../shared/data/gb/dem/e[123]n0[123].tif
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
  regions: ../../../../shared/data/gb/layers/nations.geojson
