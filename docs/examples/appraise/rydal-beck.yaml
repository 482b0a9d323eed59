# A whole appraisal, to copy for a site of your own: Rydal Beck, from Appendix A of
# Jones (1988), under today's prices. What the file leaves out is chosen for the
# greatest NPV.
#
#   headrace appraise rydal-beck.yaml --html sheet.html
preset: gb-2025

site:
  name: Rydal Beck
  gross_head_m: 100
  pipeline_m: 750
  transmission_m: 300
  access_road_m: 0

  # Or area_km2, saar_mm, pet_mm and bfi; or duration_curve; or record: flows.csv.
  mean_flow_m3s: 0.43
  q95_m3s: 0.05
  bfi: 0.39

  # design_flow_m3s: 0.38
  # turbine: turgo
  # quotes: {turbo_generator: 310000}

# Any setting of a survey may follow.
reserved_flow: {rule: uk} # Q95 alone, as in the source
tariff: {price_per_mwh: 230}
design:
  pondage: {hours: 2} # a pond that holds two hours of design flow
