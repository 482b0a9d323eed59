# Eleven real sites in England, from Appendix A of I. D. Jones's thesis on
# small-scale hydropower in the UK (University of Salford, 1988).
#
#   headrace run survey.yaml --out result
#
# Each row of sites.csv gives its own flows, so there are no polygons or grids.
# The two published_ columns are Jones's results. Headrace only carries them
# through to result/sites.csv, for you to set beside result/schemes.csv.

title: Eleven English sites of Jones (1988)

# Jones's method, with the costs and the tariff of 1987.
preset: uk-1987

inputs:
  sites:
    path: sites.csv
    credit: "Jones (1988), Tables A2.1, A2.2 and A3.1."
