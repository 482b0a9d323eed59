# A stored run's manifest lacks every setting that was added after the run. Each
# such setting takes the value given here, which is the one that changes nothing.
# It does not take today's preset's. A setting that every preset leaves blank
# needs no line.
{}
