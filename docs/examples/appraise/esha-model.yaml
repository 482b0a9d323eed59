# ESHA (2004, §6.2.2): a model of a fifth the size, under 10 m, passes 0.141 m³/s at
# 1,326 rpm.
# Only the machines matter here: the flow is taken as steady, and the pipe is assumed.
site:
  name: A turbine and its model
  gross_head_m: 85
  head_loss_m: 5
  pipeline_m: 240
  flow_schedule: [10]
  design_flow_m3s: 10
  turbine: francis
  units: 1
  speed_rpm: 750
  similar: {scale: 0.2, net_head_m: 10}
