# All of Great Britain, from the terrain alone. The paths expect the real data
# in shared/data beside the checkout; see docs/evidence/great-britain.md.
title: Small hydropower in Great Britain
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
  # Model-drawn borders, good to several kilometres. They only group the totals.
  regions: nations.geojson
