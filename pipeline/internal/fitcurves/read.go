package main

import (
	"compress/gzip"
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"time"

	"github.com/headrace/headrace/hydrology/gauge"
)

func read(path string) (r gauge.Record, err error) {
	f, err := os.Open(path)
	if err != nil {
		return r, err
	}
	defer f.Close()
	z, err := gzip.NewReader(f)
	if err != nil {
		return r, err
	}
	rows, err := csv.NewReader(z).ReadAll()
	if err != nil {
		return r, err
	}
	for _, row := range rows[1:] {
		q, err := strconv.ParseFloat(row[1], 64)
		if err != nil {
			q = math.NaN()
		}
		r.FlowM3S = append(r.FlowM3S, q)
	}
	r.Start, err = time.Parse(time.DateOnly, rows[1][0])
	return r, err
}
