package table_test

import (
	"fmt"
	"log"

	"github.com/headrace/headrace/data/table"
)

// The file has a title, semicolons and decimal commas, so its 1.250 is 1250.
func Example() {
	t, err := table.Read("testdata/sites.csv", table.Options{Known: []string{"site_id", "gross_head_m"}})
	if err != nil {
		log.Fatal(err)
	}
	id, head := t.Column("site_id"), t.Column("gross_head_m")
	for row := range t.Len() {
		headM, err := t.Number(row, head)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(t.Text(row, id), headM)
	}
	// Output:
	// 007 2.5
	// 008 1250
}

func ExampleJoinIDs() {
	fmt.Println(table.JoinIDs([]string{"027072", "w1", "07", "007"}, []string{"W1", "27072", "7"}))
	// Output: [1 0 -1 -1]
}
