// Command simulate prints a generated study as CSV.
//
//	go run ./cmd/mbgm-bench/simulate -units 1000000 > big.csv
//	go run ./cmd/mbgm-bench/simulate -example > examples/study.csv
package main

import (
	"flag"
	"log"
	"os"

	"github.com/mbgm/mbgm-matroid/cmd/internal/simulate"
)

func main() {
	units := flag.Int("units", 500, "the number of rows")
	seed := flag.Uint64("seed", 1, "the random seed")
	example := flag.Bool("example", false, "write the columns of examples/study.csv")
	flag.Parse()
	log.SetFlags(0)
	if flag.NArg() > 0 {
		log.Fatalf("unexpected argument %q: give the number of rows with -units", flag.Arg(0))
	}
	write := simulate.WriteCSV
	if *example {
		write = simulate.WriteExample
	}
	if err := write(os.Stdout, *units, *seed); err != nil {
		log.Fatal(err)
	}
}
