# Five national tariffs of 2003, in euros a MWh, from ESHA (2004), Table 8.8.
# The table gives no terms, so each is paid for the whole life, level in real terms.
scenarios:
  - name: base
    # Both are assumed, as the means of 2003. They bring the euros of 2003 to a
    # run in pounds; for a run in other money, give its own rate and index.
    exchange_rates: [{from: EUR, to: GBP, year: 2003, rate: 0.692}]
    price_index: {GBP: {2003: 181.3}}

  - name: germany-2003
    description: A fixed price in two bands of capacity
    tariff:
      currency: EUR
      price_year: 2003
      bands:
        - {to_kw: 500, price_per_mwh: 76.7}
        - {price_per_mwh: 66.5}   # to 5 MW in the law

  - name: austria-2003
    description: A fixed price for new plants, in tiers of yearly output
    tariff:
      currency: EUR
      price_year: 2003
      tiers:
        - {to_mwh: 1000, price_per_mwh: 62.5}
        - {to_mwh: 4000, price_per_mwh: 50.1}
        - {to_mwh: 14000, price_per_mwh: 41.7}
        - {to_mwh: 24000, price_per_mwh: 39.4}
        - {price_per_mwh: 37.8}

  - name: spain-2003
    description: Pool price and a premium
    tariff:
      currency: EUR
      price_year: 2003
      price_per_mwh: 35.4
      premium: {price_per_mwh: 29.5}

  - name: italy-2003
    description: Spot price and green certificates
    tariff:
      currency: EUR
      price_year: 2003
      price_per_mwh: 46
      certificates: {price_per_mwh: 100}

  - name: finland-2003
    description: Market price, a premium up to 1 MW and a grant
    tariff:
      currency: EUR
      price_year: 2003
      price_per_mwh: 26
      premium:
        bands: [{to_kw: 1000, price_per_mwh: 4.2}]
      grant: {share: 0.3}
