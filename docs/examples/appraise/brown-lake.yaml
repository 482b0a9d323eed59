# The Francis turbine of Brown Lake, British Columbia (RETScreen 2004, §2.5.1). Its
# maker gives 93% at 7.35 m³/s, falling to 82% at 3.5 m³/s. With --json, "efficiency"
# has RETScreen's curve at the same flows. The flow here is steady, so the yield and
# the returns mean nothing.
preset: uk-1987

site:
  name: Brown Lake
  gross_head_m: 109.1
  head_loss_m: 5.5
  flow_schedule: [7.35]
  design_flow_m3s: 7.35
  turbine: francis
  units: 1
  speed_rpm: 514
  pipeline_m: 50
  pipe_diameter_m: 1.5

design:
  efficiency_model: retscreen
  drivetrain: {frequency_hz: 60}
  # No losses beyond the turbine, so that its own efficiency shows.
  drive_efficiency: 1
  generator_efficiency: [[0, 1]]
