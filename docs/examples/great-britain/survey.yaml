# All of Great Britain, from its terrain and climate. The paths expect the real data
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
  regions:
    path: ../../../../shared/data/gb/layers/nations.geojson
    credit: Boundaries and parks from ONS and OS, © Crown copyright
  # The preset has a licence rule for each nation.
  licence_zones: ../../../../shared/data/gb/layers/nations.geojson
  plants:
    path: ../../../../shared/data/gb/plants-all.csv
    credit: Stations from the Department for Energy Security and Net Zero, Open Government Licence
  # Neither is a ban. The tenth more for hidden works and a longer consent is assumed.
  penalties:
    - path: ../../../../shared/data/gb/layers/national-parks.geojson
      name: national park
      cost_factor: 1.1
    - path: ../../../../shared/data/gb/layers/wild-land-scotland.geojson
      name: wild land
      cost_factor: 1.1
      credit: Wild land from NatureScot
