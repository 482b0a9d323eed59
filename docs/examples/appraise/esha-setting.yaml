# ESHA (2004, §6.2.4): a Francis turbine with a specific speed of 0.150 may be set 1.41 m
# above the tailwater at sea level, and must be 0.79 m below it at an altitude of 2,000 m.
# Only the machines matter here: the flow is taken as steady, and the pipe is assumed.
site:
  name: A Francis turbine at altitude
  gross_head_m: 105
  head_loss_m: 5
  pipeline_m: 300
  flow_schedule: [1.106]
  design_flow_m3s: 1.106
  turbine: francis
  units: 1
  speed_rpm: 1500
  altitude_m: 2000
