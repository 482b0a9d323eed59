# An instant closure on a pipe with almost no friction. The simulated surge is
# Joukowsky's, and the tank swings with a period of 2 pi sqrt(L As / g A), which is
# 188 s for the 980 m of pipe above it (Ramos 2000, equations 7.7 and 7.50).
site:
  name: Water hammer and a surge tank
  gross_head_m: 300
  head_loss_m: 0.001
  pipeline_m: 1000
  pipe_diameter_m: 1
  flow_schedule: [1.5708]
  design_flow_m3s: 1.5708
  turbine: pelton
  units: 1
  surge_tank_diameter_m: 3

design:
  waterway: {deflector_closure_s: 0}
