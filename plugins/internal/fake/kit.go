package fake

import (
	"fmt"
	"hash/maphash"
	"log"
	"os"
	"slices"
	"strconv"
	"time"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
	"github.com/mbgm/mbgm-matroid/oracles/linear"
	"github.com/mbgm/mbgm-matroid/oracles/transversal"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
	"github.com/mbgm/mbgm-matroid/plugins"
)

// A question is a plain question about rows that each have a region.
type question struct {
	rows   []int
	region []string
	number int // how many came before
}

// sound allows one row of each region.
func sound(q question) bool {
	for i, row := range q.rows {
		if slices.ContainsFunc(q.rows[:i], func(other int) bool { return q.region[other] == q.region[row] }) {
			return false
		}
	}
	return true
}

// midway makes a test that is sound until the solver, on a table of 500 rows or
// so, is at work.
func midway(fault func()) func(question) bool {
	return func(q question) bool {
		if q.number == 2*len(q.region)+50 {
			fault()
		}
		return sound(q)
	}
}

var seed = maphash.MakeSeed()

// tests are the plugins that use the kit, by their plain test.
var tests = map[string]func(question) bool{
	"sound": sound,
	"slow":  func(q question) bool { note("asked", "once"); time.Sleep(30 * time.Millisecond); return sound(q) },
	// Only the first process of this one lives long.
	"spare-dies": func(q question) bool {
		time.Sleep(5 * time.Millisecond)
		if Note(os.Args[0], "pid")[0] != strconv.Itoa(os.Getpid()) {
			panic("the spare has died")
		}
		return sound(q)
	},
	"hangs":  midway(hang),
	"panics": midway(func() { fmt.Println("about to divide"); panic("no such schedule") }),
	"killed": midway(func() {
		fmt.Fprintln(os.Stderr, "out of memory, I fear")
		if self, err := os.FindProcess(os.Getpid()); err != nil || self.Kill() != nil {
			log.Fatal("still alive")
		}
		select {}
	}),
	"odd-json": midway(func() { fmt.Fprintln(os.Stderr, `{"@message": 1, "@level": [], "@timestamp": 2}`); os.Exit(4) }),
	// Any row of the east stands alone, which breaks exchange.
	"no-exchange": func(q question) bool {
		east := slices.ContainsFunc(q.rows, func(row int) bool { return q.region[row] == "east" })
		return sound(q) && (!east || len(q.rows) == 1)
	},
	"no-heredity":  func(q question) bool { return sound(q) && len(q.rows) != 2 },
	"changes-mind": func(q question) bool { return sound(q) && (q.number < 2*len(q.region)+50 || len(q.rows) < 2) },
	"tosses-coins": func(q question) bool {
		return len(q.rows) < 2 || len(q.rows) < 5 && maphash.Comparable(seed, q.number)%2 == 0
	},
	"random-set-up":  func(q question) bool { return sound(q) && !slices.ContainsFunc(q.rows, unlucky) },
	"breaks-promise": func(q question) bool { return sound(q) && !slices.Contains(q.rows, 321) },
}

func unlucky(row int) bool { return maphash.Comparable(seed, row)%2 == 0 }

func kitPlugin(name string, test func(question) bool) plugins.Plugin {
	return plugins.Plugin{
		Name:                name,
		Columns:             []plugins.Column{{Name: "region"}},
		Args:                []plugins.Arg{{Name: "least", Help: "rows that the table must have", Default: "0"}},
		InterchangeableRows: name == "breaks-promise",
		Multiprocess:        name == "spare-dies",
		Setup: func(in *plugins.Input) (framework.Oracle, error) {
			least, err := in.IntArg("least", 0)
			if err != nil {
				return nil, err
			}
			if least > in.Rows {
				return nil, framework.Infeasiblef("%d rows are too few", in.Rows)
			}
			in.Log.Warn("setting up", "rows", in.Rows)
			q := question{region: in.Strings("region"), number: -1}
			return framework.Func(in.Rows, func(rows []int) bool {
				q.rows = rows
				q.number++
				return test(q)
			}), nil
		},
	}
}

// Family returns a built-in oracle on two columns of small whole numbers. Its
// rows are interchangeable, but for "numbered". The plugins "families",
// "promising" and "plain-families" serve it, by the argument "family".
func Family(name string, a, b []string) (framework.Oracle, error) {
	pairs := make([][]int, len(a))
	vectors := make([][]int64, len(a))
	for row := range a {
		x, _ := strconv.Atoi(a[row]) // other text is 0
		y, _ := strconv.Atoi(b[row])
		pairs[row], vectors[row] = slices.Compact([]int{x, y}), []int64{int64(x), int64(y), int64(x * y), int64(x * x)}
	}
	switch name {
	case "graphic":
		return graphic.FromLabels(a, b)
	case "treatment":
		o, err := treatment.FromLabels(a, 2)
		if err != nil {
			return nil, err
		}
		return framework.Elongate(o, min(o.Len(), framework.Rank(o)+1))
	case "linear":
		return linear.Modulo(3, vectors)
	case "transversal":
		return transversal.New(pairs, slices.Repeat([]int{2}, 64))
	case "free":
		return framework.Func(len(a), func([]int) bool { return true }), nil
	case "numbered":
		return graphic.FromLabels(a, append(slices.Clone(b[1:]), b[0]))
	}
	return nil, fmt.Errorf("no family %q", name)
}

func families(promise bool) plugins.Plugin {
	return plugins.Plugin{
		Name:                "families",
		Columns:             []plugins.Column{{Name: "a"}, {Name: "b"}},
		Args:                []plugins.Arg{{Name: "family", Required: true}},
		InterchangeableRows: promise,
		Setup: func(in *plugins.Input) (framework.Oracle, error) {
			return Family(in.Arg("family"), in.Strings("a"), in.Strings("b"))
		},
	}
}
