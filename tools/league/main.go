// Command league makes the data and the picture of docs/connectivity.md.
//
//	go run ./tools/league > examples/games.csv
//	go run ./tools/league -picture > docs/connectivity.svg
package main

import (
	"context"
	"flag"
	"log"
	"os"
)

func main() {
	picture := flag.Bool("picture", false, "solve the season and draw it as SVG")
	flag.Parse()
	log.SetFlags(0)
	out := gamesCSV(season())
	if *picture {
		panels, err := panelsOf(context.Background(), season())
		if err != nil {
			log.Fatal(err)
		}
		out = draw(panels)
	}
	if _, err := os.Stdout.WriteString(out); err != nil {
		log.Fatal(err)
	}
}
