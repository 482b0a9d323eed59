preset: generic
crs: EPSG:32632
inputs: {sites: gauged-sites.csv, gauges: gauges.csv, flows: flows}
analysis: {visits: visits.csv}
