# ESHA (2004, §6.9): a Francis turbine at 1,000 rpm, with a runner of 0.576 m set 3.21 m
# above the tailwater. With turbine: pelton, four jets give 600 rpm and a wheel of 0.962 m.
# Only the machines matter here: the flow is taken as steady, and the pipe is assumed.
site:
  name: Choosing a turbine
  gross_head_m: 205
  head_loss_m: 5
  pipeline_m: 600
  flow_schedule: [1.5]
  design_flow_m3s: 1.5
  turbine: francis
  units: 1
  altitude_m: 1000
design: {jets: 4}
