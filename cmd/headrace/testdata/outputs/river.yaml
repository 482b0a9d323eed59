site:
  gross_head_m: 85
  pipeline_m: 1000
  leat_m: 300
  record: flows/g0.csv
  turbine: francis
  similar: {scale: 0.2, net_head_m: 10}
  surge_tank_diameter_m: 3
design:
  pondage: {hours: 2}
