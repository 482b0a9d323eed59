output:
  exports: [geoparquet, geopackage, geojson, xlsx]
  export_max_rows: 50000   # what a desktop GIS or spreadsheet opens briskly; the tables themselves are always whole
