# The pumped store of Cruachan (Ramage and Everett 2018, §6.5): 400 MW for 20 hours under
# 365 m, and nearly 80% back. The volume and the two efficiencies are assumed to suit.
pumped_store:
  volume_m3: 9000000
  head_m: 365
  capacity_kw: 400000
  generating_efficiency: 0.9
  pumping_efficiency: 0.88
