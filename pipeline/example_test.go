package pipeline_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/demo"
	"github.com/headrace/headrace/pipeline"
)

func ExampleRun() {
	dir, _ := os.MkdirTemp("", "headrace")
	defer os.RemoveAll(dir)
	if err := demo.Write(dir, "jones"); err != nil {
		log.Fatal(err)
	}

	survey, err := configs.Load(filepath.Join(dir, "survey.yaml"))
	if err != nil {
		log.Fatal(err)
	}
	var options pipeline.RunOptions
	options.OutDir = filepath.Join(dir, "result")
	result, err := pipeline.Run(context.Background(), survey, options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Sites, "sites,", result.Failed, "failed")
	// Output: 11 sites, 0 failed
}
