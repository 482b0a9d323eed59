# A stored run's manifest lacks every setting that was added after the run. The
# files of this folder give each such setting the value that changes nothing, in
# place of today's preset's. One that every preset leaves blank needs no line.
costs: {calibration: null}
charges: {insurance_share: 0, rates_revenue_share: 0}
calibration: {piped_head_m: 100, weir_head_m: 2.5} # a run does not read these
