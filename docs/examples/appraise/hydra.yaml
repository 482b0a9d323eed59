# The Scottish site on which RETScreen was compared with HydrA (2004, §2.5.2). It gives
# 819 kW for a Francis turbine, 745 kW for a crossflow and 758 kW for a Turgo: change
# turbine to see each. The duration curve and the pipe are not given, and are assumed.
preset: uk-1987

site:
  name: RETScreen against HydrA
  gross_head_m: 65
  head_loss_m: 6.5
  mean_flow_m3s: 1.9
  q95_m3s: 0.27
  design_flow_m3s: 1.63
  turbine: francis
  units: 1
  pipeline_m: 500

design:
  efficiency_model: retscreen
  jets: 1
  # No losses are stated, and the Francis figure is that of the turbine alone.
  drive_efficiency: 1
  generator_efficiency: [[0, 1]]
