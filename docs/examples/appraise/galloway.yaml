# Glenlee, one of the Galloway plants (Ramage and Everett 2018, Tables 6.1 and 6.2): two
# Francis turbines of 12 MW at 428.6 rpm. Only the machines matter here: the flow is taken
# as steady, the pipe is assumed, and the plant is far larger than the cost curves.
#
# The others, as head, flow and units: Drumjohn 11, 16, 1; Carsfad 20, 73, 2; Earlston 20,
# 71, 2 (all propellers); Kendoon 46, 55, 2; Tongland 32, 127, 3 (both Francis).
site:
  name: Glenlee
  gross_head_m: 116
  flow_schedule: [26]
  design_flow_m3s: 26
  units: 2
  pipeline_m: 500
  existing_civils: true
