# The cost model as headrace calibrate fitted it to built schemes.
costs:
  calibration:
    model: jones
    fitted_on: "25 projects of 15 to 4000 kW in Great Britain"
    lengths: [[15, 0.249], [25, 0.464], [35, 0.63], [50, 0.794], [70, 0.905], [100, 0.949]]
    plant: [[15, 0.109], [25, 0.251], [35, 0.391], [50, 0.571], [70, 0.748], [100, 0.908], [200, 1.21], [350, 1.52], [500, 1.76], [1000, 2.34], [2000, 3.11], [3500, 3.92], [4000, 4.14]]
    no_pipeline: 1.37

# The scatter of the projects, and the doubt in the fit, which all schemes share.
uncertainty:
  cost_p90_factor: 0.674
  cost_p10_factor: 1.48
  cost_common_share: 0.14
