# The nearest that the base survey comes to the terms of the Scottish studies.
scenarios:
  - name: at-8-percent
    finance: {discount_rate: 0.08}
  - name: fit-2010-at-8-percent
    finance: {discount_rate: 0.08}
    tariff:
      premium:
        currency: GBP
        price_year: 2010
        term_years: 20
        bands:
          - {from_kw: 0, to_kw: 15, price_per_mwh: 199}
          - {from_kw: 15, to_kw: 100, price_per_mwh: 178}
          - {from_kw: 100, to_kw: 2000, price_per_mwh: 110}
          - {from_kw: 2000, to_kw: 5000, price_per_mwh: 45}
