package bench

import (
	"crypto/sha256"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/internal/simulate"
)

// The tools other than solve, whose methods stand for it.
const (
	quickmatch   = "quickmatch"
	quickblock   = "quickblock"
	ourIntersect = "intersect"
	sageMath     = "SageMath"
	kMeans       = "scikit-learn"
)

// A job is one process to time. Each is run once, however many goals need it.
type job struct {
	tool       string
	units      int
	shape      simulate.Shape
	vertices   int    // of a network
	constraint string // flags of solve
	baseline   bool   // run by the other build
	instance   string // in place of all but tool: the file to intersect
}

func (j job) by(tool string) job { j.tool = tool; return j }
func (j job) on(units int) job   { j.units = units; return j }

func (j job) under(constraint string) job { j.constraint = constraint; return j }

func (j job) worker() string {
	if j.baseline {
		return j.tool + ", baseline"
	}
	return j.tool
}

func (j job) work() string {
	if j.instance != "" {
		return filepath.Base(j.instance)
	}
	if j.vertices > 0 {
		return fmt.Sprintf("%s edges on %s vertices, `%s`", thousands(j.units), thousands(j.vertices), j.constraint)
	}
	return fmt.Sprintf("%s %s, `%s`", thousands(j.units), j.shape, j.constraint)
}

// An outcome is what a job took and gave. A figure that is not known is NaN.
type outcome struct {
	seconds, megabytes    float64
	cost, bound, mean     float64
	loss                  float64 // that of --prefer
	count                 int     // blocks, or elements of an intersection
	searchSeconds         float64 // the part of seconds that is not start-up and reading
	cpuSeconds            float64
	roundTrips, questions string            // sent to a plugin, if there is one
	checksum              [sha256.Size]byte // of the table written
	err                   error
}

func unknown() outcome {
	nan := math.NaN()
	return outcome{seconds: nan, megabytes: nan, cost: nan, bound: nan, mean: nan, loss: nan, searchSeconds: nan}
}

// A goal is a figure and the most that it should be.
type goal struct {
	name         string
	figure, most float64
}

// none is the most of a figure that is only reported.
var none = math.NaN()

// A judge runs some jobs, and returns the goals that they meet or miss.
type judge func(run func(job) outcome) []goal

type comparison struct {
	name, summary string
	judge         judge
}

const bothClasses, leastLoad = "--treatment treat", "--min-sum load=1000"

// surveyUnits is the size of a usual study, on which a plugin has few questions to
// send together and so fares worst.
const surveyUnits = 6000

// plan returns every comparison, for a large study of the given size.
func plan(units int, instances []string) []comparison {
	matching := job{tool: "fast", units: units, shape: simulate.Plain, constraint: bothClasses}
	blocking, graphic := matching, matching
	blocking.constraint, graphic.constraint = "--min-size 4", "--graphic left,right"
	small := matching.on(units / 10)
	shaped := func(shape simulate.Shape) job { j := small; j.shape = shape; return j }
	large, largeMatched := small, small
	large.constraint, largeMatched.constraint = "--min-size 100", bothClasses+" --min-size 100"
	wide := shaped(simulate.Wide)
	loads := job{tool: "fast", units: units, shape: loaded, constraint: leastLoad}

	return []comparison{
		{"matching", "fast and best beside quickmatch", beside(matching, quickmatch, 1.0/6, 0.4, 1)},
		{"blocking", "fast and best beside quickblock", beside(blocking, quickblock, 1.0/3, 1, 1.05)},
		{"scale", "ten times the units", func(run func(job) outcome) []goal {
			base, tenfold := run(matching), run(matching.on(10*units))
			return []goal{
				{"time of ten times the units", tenfold.seconds / base.seconds, 13},
				{"their memory in GB", tenfold.megabytes / 1000, 1.5},
			}
		}},
		{"graphic", "a graphic matroid beside treatment classes", func(run func(job) outcome) []goal {
			return []goal{{"time / that of `--treatment`", run(graphic).seconds / run(matching).seconds, 4}}
		}},
		{"baseline", "fast and best beside those of --baseline", unchanged(matching)},
		{"families", "two families beside one", harder(matching, bothClasses+" --distinct left=3", 3, 1.5)},
		{"one-to-one", "1:1 matching beside full matching", harder(matching, bothClasses+" --target 1 --max-size 2", 5, none)},
		{"ceilings", "a least sum with a largest a quarter higher, beside the least alone", harder(loads, leastLoad+" --max-sum load=1250", 3, 1.5)},
		{"contiguity", "a grid with --adjacency and without", contiguity(units)},
		{"territories", "50 even, compact blocks of a grid, on a tenth of the units, beside a least sum", territories(units / 10)},
		{"prefer", "--prefer balance and variance beside the default", preferences(matching.by("best"))},
		{"clusters", "--blocks 10 beside matching, and beside scikit-learn's k-means", clusters(matching)},
		{"few-large", "a few connected blocks of a swiss roll and a picture, on a 200th of the units", fewLarge(units / 200)},
		{"plugins", "plugins whose rows all differ, beside --linear", distinctRows(min(units/10, surveyUnits))},
		{"plugins-learned", "plugins with few kinds of row, on a tenth of the units", repeatedRows(small.by("best"))},
		{"rank", "graphs of rising rank, with a tenth of the units as edges", highRank(units / 10)},
		{"covariates", "24 mixed covariates on a fiftieth of the units, beside quickmatch", func(run func(job) outcome) []goal {
			j := shaped(mixed).on(units / 50)
			fast, best, peer := run(j), run(j.by("best")), run(j.by(quickmatch))
			return slices.Concat(
				against("fast / quickmatch", fast, peer, [4]float64{1.0 / 20, none, 1, none}),
				against("best / quickmatch", best, peer, [4]float64{1.0 / 4, none, 1, none}),
				against("best / fast", best, fast, [4]float64{2: 1, 3: 1})[2:])
		}},
		{"wide", "20 covariates on a tenth of the units, beside quickmatch", func(run func(job) outcome) []goal {
			return against("fast / quickmatch", run(wide), run(wide.by(quickmatch)), [4]float64{1, none, none, none})
		}},
		{"wide-growth", "20 covariates on all the units", func(run func(job) outcome) []goal {
			goals := awkward(wide, small)(run)
			goals[0].most, goals[1].most = none, none // no index is near linear here
			return goals
		}},
		{"ties", "covariates with ten values", awkward(shaped(simulate.Ties), small)},
		{"rare", "a class of 0.1%", awkward(shaped(simulate.Rare), small)},
		{"apart", "classes that barely overlap", awkward(shaped(simulate.Apart), small)},
		{"outlier", "one far outlier", awkward(shaped(simulate.Outlier), small)},
		{"sorted", "rows sorted by a covariate", awkward(shaped(simulate.Sorted), small)},
		{"large", "--min-size 100", awkward(large, small)},
		{"large-matching", "--min-size 100 with treatment classes", awkward(largeMatched, small)},
		{"intersect", "intersect beside SageMath", intersections(instances)},
	}
}

// against compares time, memory, cost and mean diameter, in that order.
func against(label string, ours, peer outcome, most [4]float64) []goal {
	return []goal{
		{"time, " + label, ours.seconds / peer.seconds, most[0]},
		{"memory, " + label, ours.megabytes / peer.megabytes, most[1]},
		{"cost, " + label, ratio(ours.cost, peer.cost), most[2]},
		{"mean diameter, " + label, ratio(ours.mean, peer.mean), most[3]},
	}
}

// beside sets both methods beside a peer, with the most that each should take of its
// time, and the widest gap that best should leave.
func beside(j job, peer string, fastTime, bestTime, gap float64) judge {
	return func(run func(job) outcome) []goal {
		fast, best, theirs := run(j), run(j.by("best")), run(j.by(peer))
		goals := against("fast / "+peer, fast, theirs, [4]float64{fastTime, 1, 1, 1})
		goals = append(goals, against("best / "+peer, best, theirs, [4]float64{bestTime, none, none, 0.9})...)
		return append(goals, goal{"cost, best / its lower bound", ratio(best.cost, best.bound), gap})
	}
}

func awkward(j, plain job) judge {
	return func(run func(job) outcome) []goal {
		base, shaped, tenfold := run(plain), run(j), run(j.on(10*j.units))
		return []goal{
			{"time / that of the plain shape", shaped.seconds / base.seconds, 10},
			{"time of ten times the units", tenfold.seconds / shaped.seconds, 15},
		}
	}
}

func intersections(instances []string) judge {
	return func(run func(job) outcome) (goals []goal) {
		for _, path := range instances {
			j := job{tool: ourIntersect, instance: path}
			ours, peer := run(j), run(j.by(sageMath))
			name, differ := strings.TrimSuffix(j.work(), ".json"), math.NaN()
			if ours.err == nil && peer.err == nil {
				differ = math.Abs(float64(ours.count - peer.count))
			}
			goals = append(goals,
				goal{name + ": our whole time / SageMath's call alone", ours.seconds / peer.searchSeconds, 0.01},
				goal{name + ": memory / SageMath's", ours.megabytes / peer.megabytes, none},
				goal{name + ": difference in size", differ, 0})
		}
		return goals
	}
}
