package adjacency

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
)

// Flags say where the graph comes from, and what becomes of its islands.
type Flags struct {
	source    string // a path, queen, rook, delaunay or knn=K
	islands   islandPolicy
	tolerance float64
	set       *pflag.FlagSet
}

// AddFlags registers --adjacency, --islands and --tolerance.
func AddFlags(set *pflag.FlagSet) *Flags {
	f := &Flags{set: set}
	set.StringVar(&f.source, "adjacency", "",
		"every block is connected in this `GRAPH`: a table of id pairs, a matrix, a GAL or GWT file, queen or rook for polygons, or delaunay or knn=K for points")
	set.Func("islands", "the `POLICY` for parts of the graph that cannot hold a block: error (default), drop, or link to the nearest unit", f.setIslands)
	set.Float64Var(&f.tolerance, "tolerance", 0, "for queen and rook, borders within `D` of each other touch, in the map's own units")
	return f
}

// An islandPolicy says what happens to a component that cannot hold a block.
type islandPolicy int

const (
	refuseIslands islandPolicy = iota
	dropIslands
	linkIslands
)

func (f *Flags) setIslands(word string) error {
	policy, ok := map[string]islandPolicy{
		"error": refuseIslands, "fail": refuseIslands, "drop": dropIslands, "link": linkIslands,
	}[strings.ToLower(word)]
	if !ok {
		return errors.New("choose error, drop or link")
	}
	f.islands = policy
	return nil
}

// Given reports whether a graph was asked for. Nil flags ask for none.
func (f *Flags) Given() bool { return f != nil && f.source != "" }

// Path returns the file that holds the graph, or "" if there is none.
func (f *Flags) Path() string {
	if !f.Given() || f.fromMap() || f.fromPoints() {
		return ""
	}
	return f.source
}

func (f *Flags) fromMap() bool { return f.rook() || strings.EqualFold(f.source, "queen") }

func (f *Flags) rook() bool { return strings.EqualFold(f.source, "rook") }

func (f *Flags) fromPoints() bool {
	_, isKNN := f.knn()
	return isKNN || strings.EqualFold(f.source, "delaunay")
}

var knnWord = regexp.MustCompile(`^(?i)knn(?:=([^/\\]*))?$`)

// knn reports whether the graph is knn=K. K is 0 if it is missing or no whole number.
func (f *Flags) knn() (k int, isKNN bool) {
	match := knnWord.FindStringSubmatch(f.source)
	if match == nil {
		return 0, false
	}
	k, _ = strconv.Atoi(strings.TrimSpace(match[1]))
	return k, true
}

// Check refuses flags that are empty or would be ignored.
func (f *Flags) Check() error {
	k, isKNN := f.knn()
	switch given := f.set.Changed; {
	case isKNN && k < 1:
		return usage.Errorf("--adjacency knn=K takes a whole number of neighbours, at least 1, as in knn=6")
	case given("adjacency") && f.source == "":
		return usage.Errorf("--adjacency is empty")
	case given("islands") && !f.Given():
		return usage.Errorf("--islands needs --adjacency")
	case given("tolerance") && !f.fromMap():
		return usage.Errorf("--tolerance needs --adjacency queen or rook")
	case !(f.tolerance >= 0) || math.IsInf(f.tolerance, 0):
		return usage.Errorf("--tolerance is a distance from 0 up")
	}
	return nil
}
