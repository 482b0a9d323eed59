# ESHA (2004, §6.2.2): the same turbine under 100 m passes 0.913 m³/s at 685 rpm.
# Only the machines matter here: the flow is taken as steady, and the pipe is assumed.
site:
  name: A turbine under a lower head
  gross_head_m: 125
  head_loss_m: 5
  pipeline_m: 360
  flow_schedule: [1]
  design_flow_m3s: 1
  turbine: francis
  units: 1
  speed_rpm: 750
  similar: {scale: 1, net_head_m: 100}
