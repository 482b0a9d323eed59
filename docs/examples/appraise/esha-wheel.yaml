# ESHA (2004, §6.2.4): a specific speed of 0.022, and a wheel of 0.815 m.
# Only the machines matter here: the flow is taken as steady, and the pipe is assumed.
site:
  name: A Pelton wheel of one jet
  gross_head_m: 405
  head_loss_m: 5
  pipeline_m: 1200
  flow_schedule: [0.42]
  design_flow_m3s: 0.42
  turbine: pelton
  units: 1
design: {jets: 1}
