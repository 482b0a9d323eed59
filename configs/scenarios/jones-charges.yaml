# The charging cases of Jones (1988), §5.4 and Figure 5.9. On a uk-1987 run,
# base is his first case: operation and maintenance only.
scenarios:
  - name: formula-rates
    description: Local rates by the generating boards' formula
    charges:
      currency: GBP
      price_year: 1987
      rates_per_mwh: 0.8      # £; §4.3.2, England and Wales

  - name: capital-rates
    description: Local rates on capital cost
    charges:
      rates_share: 0.0257715  # 0.23 to the prices of 1973, 5% rent, 224.1p in the pound; §4.3.2

  - name: abstraction
    description: Abstraction charges of the water authorities
    charges:
      currency: GBP
      price_year: 1987
      # £ for 1,000 m³; Table 4.2. Name the authority in the sites' region column.
      abstraction_per_1000_m3: 0.069   # a site with no listed region is taken to be in Wales
      abstraction_by_region:
        North West: 0.0289
        Northumbrian: 0.015
        Yorkshire: 0.046
        Severn Trent: 0.0504  # the top of its range, which starts at 0.0031
        South West: 0
        Wessex: 0
        Southern: 0.146
        Thames: 0.3567
        Anglian: 0.261
        Wales: 0.069
        Scotland: 0
        Northern Ireland: 0

  - name: abstraction-and-capital-rates
    description: Abstraction charges and rates on capital cost, as levied in 1987
    extends: abstraction
    charges:
      rates_share: 0.0257715
