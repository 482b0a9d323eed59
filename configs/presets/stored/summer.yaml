# A run that does not say otherwise used its summer months in both hemispheres.
reserved_flow:
  summer_months_stated: true
