# The costs are calibrated for no country. Built schemes of a few MW have cost from
# 0.7 times these in Norway to 4 times in Switzerland: see docs/evidence/costs.md.
# Most of that error is a country's own, so all the schemes of a survey share it.
uncertainty:
  cost_p90_factor: 0.6
  cost_p10_factor: 3.5
  cost_common_share: 0.8
