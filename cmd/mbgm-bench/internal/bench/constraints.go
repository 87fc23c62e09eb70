package bench

import (
	"fmt"
	"math"
	"strings"
)

// The comparisons in this file set a harder problem beside an easier one of our own.

var methods = []string{"fast", "best"}

// unchanged sets each method beside that of another build.
func unchanged(j job) judge {
	return func(run func(job) outcome) (goals []goal) {
		for _, method := range methods {
			before := j.by(method)
			before.baseline = true
			goals = append(goals, against(method+" / the baseline's", run(j.by(method)), run(before), [4]float64{1, none, 1, none})...)
		}
		return goals
	}
}

// harder sets the time and memory under another constraint beside those of plain.
func harder(plain job, constraint string, time, memory float64) judge {
	return func(run func(job) outcome) (goals []goal) {
		for _, method := range methods {
			base, ours := run(plain.by(method)), run(plain.by(method).under(constraint))
			goals = append(goals, against(fmt.Sprintf("%s / `%s` alone", method, plain.constraint), ours, base, [4]float64{time, memory})[:2]...)
			goals = append(goals, goal{"cost, " + method + " / its lower bound", ratio(ours.cost, ours.bound), none})
		}
		return goals
	}
}

func contiguity(units int) judge {
	free := job{tool: "fast", units: units, shape: grid, constraint: "--min-sum pop=1000"}
	connected := free.under(free.constraint + " --adjacency " + edgesFile)
	return func(run func(job) outcome) []goal {
		base, ours, tenth := run(free), run(connected), run(connected.on(units/10))
		return []goal{
			{"time / that without `--adjacency`", ours.seconds / base.seconds, 5},
			{"memory in GB", ours.megabytes / 1000, 1},
			{"time / that of a tenth of the cells", ours.seconds / tenth.seconds, 13},
			{"cost / its lower bound", ratio(ours.cost, ours.bound), none},
		}
	}
}

func preferences(plain job) judge {
	return func(run func(job) outcome) (goals []goal) {
		for _, preference := range []string{"balance", "variance"} {
			j := plain.under(plain.constraint + " --prefer " + preference)
			base, ours, alone := run(plain), run(j), run(j.under(j.constraint+" --threads 1"))
			differ := math.NaN()
			if ours.err == nil && alone.err == nil {
				differ = map[bool]float64{true: 1}[ours.checksum != alone.checksum]
			}
			goals = append(goals,
				goal{"time, " + preference + " / tight", ours.seconds / base.seconds, 2},
				goal{"cost, " + preference + " / tight", ratio(ours.cost, base.cost), 1},
				goal{preference + ": tables that differ on one thread", differ, 0})
		}
		return goals
	}
}

// highRank keeps the edges of a random graph and raises its vertices, and so the rank.
func highRank(edges int) judge {
	on := func(edgesPerVertex int) job {
		return job{tool: "fast", units: edges, shape: network, vertices: max(edges/edgesPerVertex, 2), constraint: "--graphic u,v"}
	}
	low, middle, high, highest := on(1000), on(100).by("best"), on(40), on(10)
	return func(run func(job) outcome) []goal {
		label := fmt.Sprintf("%s / %s vertices", thousands(high.vertices), thousands(low.vertices))
		return append(against(label, run(high), run(low), [4]float64{6, 3})[:2],
			goal{"memory in MB, " + thousands(highest.vertices) + " vertices", run(highest).megabytes, 300},
			goal{"cost, best / its lower bound, " + thousands(middle.vertices) + " vertices", ratio(run(middle).cost, run(middle).bound), 1.15})
	}
}

// distinctRows runs plugins that must be asked, since no two rows are alike.
func distinctRows(units int) judge {
	return func(run func(job) outcome) (goals []goal) {
		for _, test := range []struct {
			plugin  string
			columns int
			more    string
			time    float64
		}{
			{"regression.py", 2, "", 10},
			{"regression.py", regressors, "", 10},
			{"regression.py", 2, " --copies 2", none},
			{"regression", 2, "", 2},
			{"regression", regressors, "", 2},
		} {
			columns := strings.Join(numbered("r", test.columns), ",") + test.more
			builtIn := job{tool: "best", units: units, shape: survey, constraint: "--linear " + columns}
			plugin := builtIn.under("--plugin " + test.plugin + " --plugin-arg columns=" + columns)
			label := fmt.Sprintf("%s at rank %d%s / built in", test.plugin, test.columns+1, test.more)
			all := against(label, run(plugin), run(builtIn), [4]float64{test.time, none, 1, 1.05})
			goals = append(goals, all[0], all[2], all[3])
		}
		return goals
	}
}

// repeatedRows runs plugins whose rows are of few kinds, which the host can learn.
func repeatedRows(plain job) judge {
	return func(run func(job) outcome) (goals []goal) {
		for _, family := range [][2]string{{"treatment", "treat"}, {"graphic", "left,right"}} {
			builtIn := run(plain.under("--" + family[0] + " " + family[1]))
			for _, plugin := range []string{"", ".py", " --plugin-ask-always", ".py --plugin-ask-always"} {
				plugin = family[0] + plugin
				ours := run(plain.under("--plugin " + plugin))
				goals = append(goals, goal{"time, " + plugin + " / built in", ours.seconds / builtIn.seconds, none})
			}
		}
		return goals
	}
}
