package configs_test

import (
	"fmt"

	"github.com/headrace/headrace/configs"
)

func ExampleParse() {
	s, _ := configs.Parse("survey.yaml", []byte("preset: uk-1987\nscreening: {min_head_m: 5}"))
	fmt.Println(s.Screening.MinHeadM, "m,", s.Screening.MinCapacityKW, "kW")

	_, err := configs.Parse("survey.yaml", []byte("screening: {min_head: 5}"))
	fmt.Println(err)
	// Output:
	// 5 m, 25 kW
	// survey.yaml: line 1, screening.min_head: unknown setting; did you mean min_head_m?
}
