hydrology:
  method: jones
  jones:
    # Jones (1988), Figure 2.4, reconstructed from the exceedances of Table A3.1.
    curves: thesis
