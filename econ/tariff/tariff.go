package tariff

import (
	"errors"
	"fmt"

	"github.com/headrace/headrace/econ/money"
)

// Tariff is all that a scheme is paid. The embedded Price is that of exported
// energy; the other parts are optional.
type Tariff struct {
	Price                 `yaml:",inline"`
	PriceIs               string        `yaml:"price_is" doc:"Whether the export price is the market's own, or one that the public guarantees and pays for as far as it exceeds the base scenario's. Left out, it is the market's if the tariff also has a feed-in price, contract, premium or certificates." enum:"market,guaranteed"`
	FeedIn                *Support      `yaml:"feed_in" merge:"replace" doc:"A price paid in place of the export price for a term."`
	ContractForDifference *Contract     `yaml:"contract_for_difference" merge:"replace" doc:"A strike price, settled each year against the export price that the scheme earns."`
	Premium               *Premium      `yaml:"premium" merge:"replace" doc:"A payment on top of the export price."`
	Certificates          *Certificates `yaml:"certificates" merge:"replace" doc:"Tradable certificates; the price is that of one certificate."`
	OnSite                *OnSite       `yaml:"on_site" merge:"replace" doc:"Use of the energy where a site has on-site demand; the price is that of the energy replaced."`
	Grant                 *Grant        `yaml:"grant" merge:"replace" doc:"A capital grant, paid as the scheme is built."`
}

// Support is a price that the public pays for a term.
type Support struct {
	Price     `yaml:",inline"`
	TermYears *int `yaml:"term_years" doc:"Operating years for which it is paid; the whole life if left out." range:"1,100"`
}

// Contract is a contract for difference.
type Contract struct {
	Support `yaml:",inline"`
	OneWay  bool `yaml:"one_way" doc:"If true, the scheme pays nothing back in a year when the export price is above the strike price."`
}

// Premium is paid beside the export price.
type Premium struct {
	Support    `yaml:",inline"`
	ExportOnly bool `yaml:"export_only" doc:"If true, it is paid on exported energy alone, and not on energy used on site."`
}

// Certificates are a premium that is counted in certificates.
type Certificates struct {
	Premium `yaml:",inline"`
	PerMWh  *float64 `yaml:"certificates_per_mwh" doc:"Certificates issued for each MWh; one if left out." range:"0,"`
}

// OnSite values the energy that a site uses itself (Jones 1988, §4.4.2 and §4.4.3).
type OnSite struct {
	Price       `yaml:",inline"`
	Utilisation float64  `yaml:"utilisation" doc:"Share of the energy that is used on site." range:"(0,1"`
	MaxMWh      *float64 `yaml:"max_mwh" doc:"Most that a site can use in a year, MWh." range:"(0,"`
	Isolated    bool     `yaml:"isolated" doc:"If true, the rest is spilled; otherwise it is exported."`
	AllSites    bool     `yaml:"all_sites" doc:"If true, every site is taken to have demand, whatever its on_site_demand says."`
}

// Grant pays for part of the capital cost, and never for more than all of it.
type Grant struct {
	money.Basis `yaml:",inline"`
	Share       float64  `yaml:"share" doc:"Share of the capital cost that is granted." range:"0,1"`
	PerKW       float64  `yaml:"per_kw" doc:"Amount granted for each kW of capacity, beside the share." range:"0,"`
	Max         *float64 `yaml:"max" doc:"Largest grant to one scheme." range:"0,"`
	UpToKW      *float64 `yaml:"up_to_kw" doc:"Largest capacity that qualifies, kW." range:"(0,"`
}

// Unsupported returns t without the parts that the public pays for.
func (t Tariff) Unsupported() Tariff {
	return Tariff{Price: t.Price, PriceIs: t.PriceIs, OnSite: t.OnSite}
}

// PriceIsMarket reports whether the export price is the market's own, so that
// the public pays only for the other parts.
func (t Tariff) PriceIsMarket() bool {
	if t.PriceIs != "" {
		return t.PriceIs == "market"
	}
	return t.FeedIn != nil || t.ContractForDifference != nil || t.Premium != nil || t.Certificates != nil
}

// check holds the rules between the parts. Each price checks itself.
func (t Tariff) check() error {
	if t.FeedIn != nil && t.ContractForDifference != nil {
		return errors.New("tariff: feed_in and contract_for_difference both replace the export price; keep one")
	}
	if t.OnSite != nil && !(t.OnSite.Utilisation > 0 && t.OnSite.Utilisation <= 1) {
		return fmt.Errorf("tariff.on_site.utilisation: %g is not a share above 0 and up to 1; give the share of the energy used on site, such as 0.55", t.OnSite.Utilisation)
	}
	return nil
}

// Scaled returns t with every price multiplied by factor. It leaves t alone.
func (t Tariff) Scaled(factor float64) Tariff {
	t.FeedIn = copyOf(t.FeedIn)
	t.ContractForDifference = copyOf(t.ContractForDifference)
	t.OnSite = copyOf(t.OnSite)
	t.Premium = copyOf(t.Premium)
	t.Certificates = copyOf(t.Certificates)
	for _, p := range t.Prices() {
		p.Factor = new(valueOr(p.Factor, 1) * factor)
	}
	return t
}

func copyOf[T any](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}

// Prices returns the address of every price in t, the export price first.
func (t *Tariff) Prices() []*Price {
	prices := []*Price{&t.Price}
	if t.FeedIn != nil {
		prices = append(prices, &t.FeedIn.Price)
	}
	if t.ContractForDifference != nil {
		prices = append(prices, &t.ContractForDifference.Price)
	}
	if t.Premium != nil {
		prices = append(prices, &t.Premium.Price)
	}
	if t.Certificates != nil {
		prices = append(prices, &t.Certificates.Price)
	}
	if t.OnSite != nil {
		prices = append(prices, &t.OnSite.Price)
	}
	return prices
}
