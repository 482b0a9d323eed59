# Claerwen, on an existing dam in the Elan Valley (Ramage and Everett 2018, Table 6.5): a
# Francis turbine of 1,680 kW under 56 m. The design flow is worked back from that, and
# the releases and lengths are assumed, to show a schedule.
#
# The others, as head and kW: Craig Goch 36.5, 480; Pen-y-Garreg 37.5, 810; Caban Coch 37,
# 2 x 475 (all Francis); Foel Tower 13.5, 300 (Kaplan).
site:
  name: Claerwen
  gross_head_m: 56
  flow_schedule: [3.6, 3.6, 3, 2.4, 2, 2, 2, 2, 2, 2.4, 3, 3.6]
  design_flow_m3s: 3.6
  units: 1
  pipeline_m: 60
  transmission_m: 5000
  access_road_m: 0
  existing_civils: true
