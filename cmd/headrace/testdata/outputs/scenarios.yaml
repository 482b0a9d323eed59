scenarios:
  - name: base
    tariff: {price_per_mwh: 130}
    output: {exports: [geoparquet, geopackage, geojson, xlsx]}
  - name: target
    target: {capacity_mw: 1, by: premium}
