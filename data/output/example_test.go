package output_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/output"
)

func Example() {
	type scheme struct {
		Name string  `col:"name"`
		NPV  float64 `col:"npv"`
	}
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)

	w, err := output.Create(filepath.Join(dir, "schemes"), batch.Schema[scheme](), output.Options{CSV: true})
	if err != nil {
		log.Fatal(err)
	}
	if err := errors.Join(w.Write(batch.Encode([]scheme{{"Falls", 1200}, {"=1+1", -3.5}})), w.Close()); err != nil {
		log.Fatal(err)
	}
	text, _ := os.ReadFile(filepath.Join(dir, "schemes.csv"))
	fmt.Print(string(text))
	// Output:
	// name,npv
	// Falls,1200
	// '=1+1,-3.5
}
