# A stored run's manifest lacks every setting that was added after the run. The
# files of this folder give each such setting the value that changes nothing, in
# place of today's preset's. One that every preset leaves blank needs no line.
{}
