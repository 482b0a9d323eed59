# An impulse turbine, which has figures that no other has.
site: {gross_head_m: 200, pipeline_m: 900, mean_flow_m3s: 0.3, q95_m3s: 0.03, turbine: pelton}
