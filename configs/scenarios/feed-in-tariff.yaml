# The British Feed-in Tariff for hydropower, for plants accredited at three dates.
# The generation tariff is paid on all output for 20 years and follows the Retail
# Prices Index. Exports earn the run's own price on top. The rates, in £ a MWh,
# come from secondary sources: check them before you quote a result.
scenarios:
  - name: fit-2010-04
    description: Feed-in Tariff from April 2010
    tariff:
      premium:
        currency: GBP
        price_year: 2010
        term_years: 20
        bands:
          - {from_kw: 0, to_kw: 15, price_per_mwh: 199}
          - {from_kw: 15, to_kw: 100, price_per_mwh: 178}
          - {from_kw: 100, to_kw: 500, price_per_mwh: 110}
          - {from_kw: 500, to_kw: 2000, price_per_mwh: 110}
          - {from_kw: 2000, to_kw: 5000, price_per_mwh: 45}

  - name: fit-2012-12
    description: Feed-in Tariff from December 2012
    tariff:
      premium:
        currency: GBP
        price_year: 2012
        term_years: 20
        bands:
          - {from_kw: 0, to_kw: 15, price_per_mwh: 210}
          - {from_kw: 15, to_kw: 100, price_per_mwh: 196}
          - {from_kw: 100, to_kw: 500, price_per_mwh: 155}
          - {from_kw: 500, to_kw: 2000, price_per_mwh: 121}
          - {from_kw: 2000, to_kw: 5000, price_per_mwh: 44.8}

  - name: fit-2017-01
    description: Feed-in Tariff from January 2017
    tariff:
      premium:
        currency: GBP
        price_year: 2016      # the tariff year began in April 2016
        term_years: 20
        bands:
          - {from_kw: 0, to_kw: 15, price_per_mwh: 76.3}
          - {from_kw: 15, to_kw: 100, price_per_mwh: 76.3}
          - {from_kw: 100, to_kw: 500, price_per_mwh: 61.1}
          - {from_kw: 500, to_kw: 2000, price_per_mwh: 61.1}
          - {from_kw: 2000, to_kw: 5000, price_per_mwh: 44.3}
