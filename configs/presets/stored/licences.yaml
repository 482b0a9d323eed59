# A run that is older than the named rules states its own rule.
reserved_flow:
  named_rules: {great_britain: null, sepa: null, nrw: null, environment_agency: null}
