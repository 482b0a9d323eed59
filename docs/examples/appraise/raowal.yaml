# Oscillators on a canal drop at Raowal, Punjab (Jones 1988, §6.6). Jones takes two units
# of 4 m, and the rows of his Table 6.4 add up to 1,335.9 MWh a year. Experimental.
preset: uk-1987

site:
  name: Raowal
  turbine: oscillator
  design_flow_m3s: 35.4 # the full supply (§6.6.2)
  existing_civils: true
  pipeline_m: 0
  # Table 6.3. Its 28.4 m³/s has more head than its 26.6 m³/s.
  head_curve: [[17.7, 2.58], [26.6, 2.27], [28.4, 2.31], [31.9, 2.05], [35.4, 1.8]]
  periods:
    - {month: 1, days: 31, flow_m3s: 17.7}
    - {month: 2, days: 10, flow_m3s: 17.7}
    - {month: 2, days: 18, flow_m3s: 26.6}
    - {month: 3, days: 31, flow_m3s: 26.6}
    - {month: 4, days: 30, flow_m3s: 17.7}
    - {month: 5, days: 31, flow_m3s: 31.9}
    - {month: 6, days: 30, flow_m3s: 31.9}
    - {month: 7, days: 31, flow_m3s: 28.4}
    - {month: 8, days: 31, flow_m3s: 28.4}
    - {month: 9, days: 30, flow_m3s: 31.9}
    - {month: 10, days: 31, flow_m3s: 31.9}
    - {month: 11, days: 30, flow_m3s: 31.9}
    - {month: 12, days: 10, flow_m3s: 31.9}
    - {month: 12, days: 21, flow_m3s: 17.7}

design:
  drive_efficiency: 1 # the hydraulic motor is on the generator's shaft
  generator_efficiency: [[0, 0.915]] # Table 6.4 has 91% and 92%
