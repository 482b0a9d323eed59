// Refit calibrates the built-in model of Great Britain, and writes it to a file
// for package regional to embed. The folder holds dem/, rainfall.tif,
// evaporation.tif, soil.tif, gauges.csv and flows/. The calibration's report and
// tables are left in OUT_DIR.
//
//	go run ./pipeline/internal/tools/refit ../shared/data/gb OUT_DIR hydrology/regional/britain.json.gz
package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline"
)

const survey = `
preset: gb-2025
crs: EPSG:27700
calibration: {name: Great Britain, group_by: hydrometric_area}
inputs:
  dem: {path: dem/*.tif, credit: "Contains OS data © Crown copyright and database right 2013 (OS Terrain 50)."}
  rainfall: {path: rainfall.tif, credit: "Met Office HadUK-Grid v1.2, Hollis et al. (2019), © Crown copyright."}
  evaporation: evaporation.tif
  soil: {path: soil.tif, credit: "WRAP map of the Wallingford Procedure, digitised by Patryk Obermajer."}
  gauges: {path: gauges.csv, credit: "CAMELS-GB, Coxon et al., © UKCEH and University of Bristol, Open Government Licence v3."}
  flows: {path: flows, credit: "Contains data supplied by the Natural Environment Research Council; daily series by way of Reaney (2022)."}
`

func main() {
	log.SetFlags(0)
	if len(os.Args) != 4 {
		log.Fatal("usage: refit GB_FOLDER OUT_DIR MODEL.json.gz")
	}
	if err := run(os.Args[1], os.Args[2], os.Args[3]); err != nil {
		log.Fatal(err)
	}
}

func calibrate(folder, outDir string) (*pipeline.CalibrationResult, error) {
	s, err := configs.Parse(filepath.Join(folder, "survey.yaml"), []byte(survey))
	if err != nil {
		return nil, err
	}
	return pipeline.Calibrate(context.Background(), s, pipeline.Options{OutDir: outDir})
}

func run(folder, outDir, modelPath string) error {
	r, err := calibrate(folder, outDir)
	if err != nil {
		return err
	}
	fmt.Printf("Fitted on %d gauges; see %s\n", r.Used, filepath.Join(outDir, "report.html"))
	model, err := os.ReadFile(filepath.Join(outDir, "model.json"))
	if err != nil {
		return err
	}
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write(model); err != nil {
		return err
	}
	if err := w.Close(); err != nil {
		return err
	}
	return os.WriteFile(modelPath, packed.Bytes(), 0o644)
}
