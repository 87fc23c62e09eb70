package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A promise is what later releases keep of a run's standard output. All keep its
// exit code.
type promise string

const (
	sameCode   promise = "exit code" // and nothing more
	sameBytes  promise = "bytes"
	sameHeader promise = "header" // the first line
	sameFields promise = "fields" // every field of the JSON, with a value of the same type
)

// A run is one use of the command, in the folder of stored files.
type run struct {
	Args   string  `json:"args"`
	Keeps  promise `json:"keeps"`
	Code   int     `json:"code"`
	Stdout string  `json:"stdout,omitempty"`
}

// problems are solved by the release. Between them they have every family, distance
// and file of neighbours. A later verify measures the stored blocks again, so it
// fails if one of these flags changes its meaning.
var problems = map[string]string{
	"zero":        "--covariates region --treatment treat",
	"pairs":       "--covariates x,y --treatment treat",
	"threes":      "--covariates x,y --min-size 3",
	"fours":       "--covariates x,y --min-size 4",
	"graphic":     "--covariates x,y --graphic u,v",
	"bipartite":   "--covariates x,seen --scale mahalanobis --graphic treat,region --bipartite",
	"partition":   "--covariates x,y --metric manhattan --weights x=2 --partition region --capacity 2",
	"linear":      "--covariates x,y --metric chebyshev --scale none --linear x,y --no-intercept",
	"distinct":    "--covariates x,y --metric haversine --distinct site=2 --copies 2",
	"laminar":     "--covariates x,y --laminar region=2,site=1",
	"transversal": "--covariates x,note --missing drop --transversal skills --roles nurse=2,driver",
	"bases":       "--covariates x,y --bases bases.txt",
	"restricted":  "--covariates x,y --propensity --treatment treat --per-class 0=2 --target 1 --caliper 2 --exact region",
	"matrix":      "--distances squares.csv --min-size 3",
	"twos":        "--covariates x,y --min-size 2 --max-size 2",
	"matched":     "--covariates x,y --treatment treat --max-size 2 --caliper y=10",
	"several":     "--covariates x,y --min-sum y=100 --treatment treat --distinct site=2",
	"edges":       "--covariates x,y --min-size 3 --adjacency path.csv",
	"gal":         "--covariates x,y --min-size 2 --adjacency path.gal --islands link",
	"gwt":         "--covariates x,y --min-sum y=60 --adjacency path.gwt",
	"rule":        "--covariates x,y --plugin rule.py --plugin-arg amount=y --plugin-arg least=100",
}

// regions are the problems on a map, by the extension of its file.
var regions = map[string]string{
	"geojson": "--covariates x,y --min-size 3 --adjacency queen",
	"shp":     "--covariates x,y --min-size 3 --adjacency rook",
}

// formats are the extensions in which the release writes a block table.
var formats = []string{"csv", "tsv", "csv.gz", "xlsx", "parquet"}

// unused takes the table of a run whose summary goes to standard output.
const unused = "unused.csv"

// plan returns the runs that write the stored files, and the runs that every later
// release repeats.
func plan() (writes []string, runs []run) {
	for _, name := range slices.Sorted(maps.Keys(problems)) {
		flags := problems[name]
		writes = append(writes, fmt.Sprintf("solve units.csv %s --out %s.csv --summary %[2]s.json", flags, name))
		runs = append(runs,
			run{Args: fmt.Sprintf("verify %s.csv %s --summary %[1]s.json", name, flags), Keeps: sameCode},
			run{Args: "solve units.csv " + flags + " --out " + unused + " --summary -", Keeps: sameFields})
	}
	for _, format := range slices.Sorted(maps.Keys(regions)) {
		name, flags := "regions-"+format, regions[format]
		writes = append(writes, fmt.Sprintf("solve tiles.%s %s --out %s.geojson --summary %[3]s.json", format, flags, name))
		runs = append(runs,
			run{Args: fmt.Sprintf("verify %s.geojson %s --summary %[1]s.json", name, flags), Keeps: sameCode},
			run{Args: "assign " + name + ".geojson --seed 2718", Keeps: sameBytes},
			run{Args: "solve tiles." + format + " " + flags, Keeps: sameHeader})
	}
	const crowded = "--covariates x --treatment treat" // two treated units share one control
	writes = append(writes, "solve crowded.csv "+crowded+" --method paper --out centres.csv --summary centres.json")
	runs = append(runs, run{Args: "verify centres.csv " + crowded + " --summary centres.json", Keeps: sameCode})

	const matching = "units.csv --covariates x,y --treatment treat --matching-weights"
	for _, format := range formats {
		writes = append(writes, "solve "+matching+" --out blocks."+format)
		runs = append(runs, // assign prints every cell that it read
			run{Args: "assign blocks." + format + " --seed 2718", Keeps: sameBytes},
			run{Args: "verify blocks." + format + " " + problems["pairs"] + " --summary pairs.json", Keeps: sameCode})
	}
	const draw = "assign restricted.csv --seed 7 --arms placebo=2,low,high"
	writes = append(writes, "assign fours.csv --seed 1 --out draw.csv")
	return writes, append(runs,
		run{Args: draw, Keeps: sameBytes},
		run{Args: draw + " --out " + unused + " --summary -", Keeps: sameFields},
		run{Args: "estimate draw.csv --treatment arm --outcome y --design blocking --json", Keeps: sameFields},
		run{Args: "estimate blocks.csv --treatment treat --outcome y --json", Keeps: sameFields},
		run{Args: "balance blocks.csv --treatment treat --covariates x,y --json", Keeps: sameFields},
		run{Args: "aggregate fours.csv --covariates x,y --out " + unused + " --summary -", Keeps: sameFields},
		run{Args: "aggregate fours.csv --covariates x,y --per-block", Keeps: sameHeader},
		run{Args: "solve " + matching + " --prefer balance --out " + unused + " --profile -", Keeps: sameFields},
		run{Args: "intersect matroids.json", Keeps: sameFields},
		run{Args: "intersect matroids.json --weighted", Keeps: sameFields},
		run{Args: "solve " + matching, Keeps: sameHeader},
		run{Args: "solve blocks.csv --covariates x --min-size 2", Keeps: sameHeader},
		run{Args: "verify pairs.csv --covariates x,y --min-size 9", Keeps: sameCode},
		run{Args: "solve units.csv --covariates absent --min-size 2", Keeps: sameCode},
		run{Args: "solve units.csv --covariates x --min-size 99", Keeps: sameCode},
	)
}

// recordRuns writes the stored files into folder, which holds the inputs.
func (p program) recordRuns(folder string) ([]run, error) {
	writes, runs := plan()
	for _, args := range writes {
		if code, _, stderr := p.run(folder, strings.Fields(args)...); code != 0 {
			return nil, fmt.Errorf("%s: %s", args, stderr)
		}
	}
	for i := range runs {
		r := &runs[i]
		code, stdout, stderr := p.run(folder, strings.Fields(r.Args)...)
		switch r.Code = code; {
		case r.Keeps == sameCode:
		case r.Code != 0:
			return nil, fmt.Errorf("%s: %s", r.Args, stderr)
		case r.Keeps == sameHeader:
			r.Stdout, _, _ = strings.Cut(stdout, "\n")
		default:
			r.Stdout = stdout
		}
	}
	return runs, os.Remove(filepath.Join(folder, unused))
}
