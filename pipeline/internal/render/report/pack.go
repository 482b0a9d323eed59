package report

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"errors"

	"github.com/klauspost/compress/gzip"
)

// packDetails packs each scenario's detail, and shortens the lists that would
// take the page past its budget.
func packDetails(scenarios []*scenario, details []*detail, budgetBytes int) error {
	for i, d := range details {
		packed, err := pack(d)
		for err == nil && len(packed) > budgetBytes && len(d.Schemes) > 0 {
			const undershoot = 0.9 // so that one cut is usually enough
			fitting := undershoot * float64(len(d.Schemes)) * float64(budgetBytes) / float64(len(packed))
			d.Schemes = d.Schemes[:int(fitting)]
			packed, err = pack(d)
		}
		if err != nil || len(packed) > budgetBytes {
			return err
		}
		scenarios[i].Detail = packed
		budgetBytes -= len(packed)
	}
	return nil
}

// pack returns v as JSON, compressed with gzip and written as base64.
func pack(v any) (string, error) {
	var buf bytes.Buffer
	zip := gzip.NewWriter(&buf)
	err := errors.Join(json.NewEncoder(zip).Encode(v), zip.Close())
	return base64.StdEncoding.EncodeToString(buf.Bytes()), err
}
