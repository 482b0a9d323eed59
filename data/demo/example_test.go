package demo_test

import (
	"fmt"
	"log"
	"os"

	"github.com/headrace/headrace/data/demo"
)

func ExampleWrite() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	if err := demo.Write(dir, "jones"); err != nil {
		log.Fatal(err)
	}
	entries, _ := os.ReadDir(dir)
	for _, e := range entries {
		fmt.Println(e.Name())
	}
	// Output:
	// sites.csv
	// survey.yaml
}
