//go:build unix

package host

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/host/internal/learn"
	"github.com/mbgm/mbgm-matroid/plugins/internal/fake"
)

func TestMain(m *testing.M) {
	fake.Main()
	os.Exit(m.Run())
}

var _ interface {
	framework.Remote
	framework.Batcher
	framework.CircuitFinder
	framework.QuotaHolder
	framework.Grower
	framework.Proxy
	framework.Counter
} = (*Oracle)(nil)

// randomTable has columns a and b of numbers below values.
func randomTable(rows, values int, seed uint64) map[string][]string {
	random := rand.New(rand.NewPCG(seed, 0))
	table := map[string][]string{}
	for _, name := range []string{"a", "b"} {
		for range rows {
			table[name] = append(table[name], strconv.Itoa(random.IntN(values)))
		}
	}
	return table
}

func start(t testing.TB, config Config) *Plugin {
	t.Helper()
	p, err := Start(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.Close)
	return p
}

func load(t testing.TB, config Config, table map[string][]string) *Oracle {
	t.Helper()
	p := start(t, config)
	o, err := p.Load(len(table[p.Columns()[0]]), table)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

// serveFamily returns a family through a plugin, and in this process.
func serveFamily(t testing.TB, plugin, family string, askAlways bool, table map[string][]string) (*Oracle, framework.Oracle) {
	t.Helper()
	truth, err := fake.Family(family, table["a"], table["b"])
	if err != nil {
		t.Fatal(err)
	}
	config := Config{Path: fake.Path(t, plugin), Args: map[string]string{"family": family}, AskAlways: askAlways}
	return load(t, config, table), truth
}

func randomLists(random *rand.Rand, count, longest, rows int) *framework.Lists {
	var lists framework.Lists
	for range count {
		var list []int
		for range random.IntN(longest + 1) {
			if row := random.IntN(rows); !slices.Contains(list, row) {
				list = append(list, row)
			}
		}
		lists.Append(list)
	}
	return &lists
}

// agree puts every kind of question to both oracles, from many goroutines.
func agree(t *testing.T, got framework.Oracle, want framework.Oracle) {
	t.Helper()
	var wg sync.WaitGroup
	for seed := range uint64(24) {
		wg.Go(func() {
			random := rand.New(rand.NewPCG(seed, 1))
			lists, limit := randomLists(random, 1+int(seed*seed/4), 16, want.Len()), random.IntN(14)
			answers := func(o framework.Oracle) (found framework.Lists, independent bool) {
				asker := framework.NewAsker(o)
				found.Append([]int{7}) // answers must be appended
				asker.GreedyBases(&found, lists, limit)
				basis := asker.Greedy(nil, lists.At(0), limit)
				asker.Circuits(&found, basis, slices.DeleteFunc(slices.Clone(lists.At(0)), func(row int) bool { return slices.Contains(basis, row) }))
				set := framework.NewSet(o)
				found.Append(slices.DeleteFunc(slices.Clone(lists.At(0)), func(row int) bool { return !set.Accepts(row) || !set.Add(row) }))
				return found, o.Independent(lists.At(0))
			}
			wantLists, wantIndependent := answers(want)
			gotLists, gotIndependent := answers(got)
			if !slices.Equal(wantLists.Items, gotLists.Items) || !slices.Equal(wantLists.Ends, gotLists.Ends) || gotIndependent != wantIndependent {
				t.Errorf("seed %d: independent is %v, want %v; lists (-want +got):\n%s", seed, gotIndependent, wantIndependent, cmp.Diff(wantLists, gotLists))
			}
		})
	}
	wg.Wait()
	if err := framework.Err(got); err != nil {
		t.Fatal(err)
	}
}

func TestAnswersAreThoseOfTheServedOracle(t *testing.T) {
	for _, c := range []struct {
		plugin, family string
		askAlways      bool
		byKind         bool
	}{
		{"families", "graphic", true, false},
		{"families", "graphic", false, true}, // equal rows are parallel, or loops
		{"families", "linear", false, true},
		{"families", "treatment", false, false},
		{"families", "numbered", false, false},
		{"promising", "treatment", false, true},
		{"promising", "transversal", false, true},
		{"plain-families", "graphic", true, false},
		{"plain-families", "linear", false, true},
		{"plain-families", "transversal", false, false},
	} {
		// With few rows, a basis can hold every row of a kind.
		for _, rows := range []int{30, 400} {
			t.Run(fmt.Sprint(c, rows), func(t *testing.T) {
				t.Parallel()
				got, want := serveFamily(t, c.plugin, c.family, c.askAlways, randomTable(rows, 5, 1))
				if byKind := got.cache != nil && got.cache.Kind != nil; byKind != c.byKind {
					t.Errorf("the host knows rows by their kind: %v, want %v", byKind, c.byKind)
				} else if byKind && got.flats == nil {
					agree(t, got, want)
					got.flats = learn.NewLattice(teacher{got}, got.cache.Kind) // though they are many
				}
				agree(t, got, want)
				agree(t, got, want) // now with what was learnt
				if rows < 100 {
					agree(t, got.Direct(), want)
				}
			})
		}
	}
}

func TestKnownFlatsNeedNoRoundTrip(t *testing.T) {
	o, _ := serveFamily(t, "families", "graphic", false, randomTable(500, 5, 2))
	lists := randomLists(rand.New(rand.NewPCG(1, 1)), 2000, 12, 500)
	o.GreedyBases(&framework.Lists{}, lists, 5)
	const partitionsOfFiveVertices = 52
	if o.flats.Len() != partitionsOfFiveVertices {
		t.Errorf("learnt %d flats, want %d", o.flats.Len(), partitionsOfFiveVertices)
	}
	before := o.Traffic().RoundTrips
	o.GreedyBases(&framework.Lists{}, lists, 5)
	o.Independent([]int{1, 2})
	if got := o.Traffic().RoundTrips - before; got != 1 {
		t.Errorf("%d round trips, want only that of the plain question", got)
	}
}

func TestRepeatedListNeedsNoRoundTrip(t *testing.T) {
	for askAlways, want := range map[bool]int64{false: 1, true: 4} {
		o, truth := serveFamily(t, "families", "numbered", askAlways, randomTable(100, 5, 1))
		o.mostKept()
		before, list := o.Traffic().RoundTrips, []int{9, 3, 27, 81, 1, 2}
		for _, limit := range []int{4, 2, 4, 2} {
			if diff := cmp.Diff(framework.NewAsker(truth).Greedy(nil, list, limit), framework.NewAsker(o).Greedy(nil, list, limit)); diff != "" {
				t.Errorf("limit %d (-want +got):\n%s", limit, diff)
			}
		}
		if got := o.Traffic().RoundTrips - before; got != want {
			t.Errorf("with AskAlways %v there were %d round trips, want %d", askAlways, got, want)
		}
	}
}

func TestCacheAnswersOtherQuestionsThanWereAsked(t *testing.T) {
	table := map[string][]string{"a": {"1", "2", "3", "1", "9"}, "b": {"4", "2", "3", "1", "3"}}
	o, truth := serveFamily(t, "families", "numbered", false, table) // a triangle, and two more edges
	o.flats = nil
	asker := framework.NewAsker(o)
	asker.Circuits(&framework.Lists{}, asker.Greedy(nil, []int{0, 1}, 2), []int{2})
	before := o.Asked()
	for _, list := range [][]int{{1, 0, 2}, {2, 1}, {2, 0, 1}} {
		if diff := cmp.Diff(framework.NewAsker(truth).Greedy(nil, list, 2), asker.Greedy(nil, list, 2)); diff != "" {
			t.Errorf("%v (-want +got):\n%s", list, diff)
		}
	}
	if asked := o.Asked().Minus(before); asked != (framework.Questions{}) {
		t.Errorf("the plugin was asked %+v", asked)
	}
	if framework.NewAsker(o.Direct()).Greedy(nil, []int{0, 1}, 2); o.Asked().Minus(before).Plain != 2 {
		t.Errorf("the direct view asked %+v, want two plain questions", o.Asked().Minus(before))
	}
}

// A graph on n vertices has a flat for each partition of them.
func TestOnlyFewFlatsAreLearnt(t *testing.T) {
	for _, c := range []struct {
		rows, vertices int
		learns         bool
	}{{500, 6, true}, {500, 10, false}, {50_000, 8, true}, {50_000, 14, false}} {
		for _, askAlways := range []bool{false, true} {
			o, _ := serveFamily(t, "promising", "graphic", askAlways, randomTable(c.rows, c.vertices, 1))
			if o.Learns() != c.learns || o.Asked().Plain > 3000 {
				t.Errorf("%+v: Learns is %v, after %+v", c, o.Learns(), o.Asked())
			}
		}
	}
}

func TestLearningCostsNoMoreThanItIsPaid(t *testing.T) {
	table := randomTable(2000, 16, 3)
	o, truth := serveFamily(t, "families", "graphic", false, table)
	o.flats = learn.NewLattice(teacher{o}, learn.Kinds(2000, [][]string{table["a"], table["b"]}))
	lists := randomLists(rand.New(rand.NewPCG(1, 1)), 3000, 30, 2000)
	var got, want framework.Lists
	o.GreedyBases(&got, lists, 15)
	framework.NewAsker(truth).GreedyBases(&want, lists, 15)
	if !slices.Equal(want.Items, got.Items) || !slices.Equal(want.Ends, got.Ends) {
		t.Errorf("bases (-want +got):\n%s", cmp.Diff(want, got))
	}
	if most := 2 * (70 + len(lists.Items)/learn.FlatPrice); o.flats.Len() > most {
		t.Errorf("learnt %d flats, want at most %d", o.flats.Len(), most)
	}
}

func TestConcurrentQuestionsShareRoundTrips(t *testing.T) {
	o := loadBare(t, Config{Path: fake.Path(t, "sound")}, regions(100, 5))
	var wg sync.WaitGroup
	for range mostInFlight {
		wg.Go(func() {
			for row := range 50 {
				o.Independent([]int{row})
			}
		})
	}
	wg.Wait()
	if got := o.Traffic(); got.Questions != 50*mostInFlight || got.RoundTrips > got.Questions/8 {
		t.Errorf("traffic is %+v for %d goroutines that ask 50 times each", got, mostInFlight)
	}
}

func TestMillionRowsPassUnderTheDefaultMessageLimit(t *testing.T) {
	const rows = 1_100_000 // more than 4 MiB, as cells and as a list
	table := randomTable(rows, 3, 1)
	table["a"][rows-1], table["a"][rows-2] = "last", "last"
	for plugin, family := range map[string]string{"plain-families": "graphic", "families": "treatment"} {
		t.Run(plugin, func(t *testing.T) {
			t.Parallel()
			got, want := serveFamily(t, plugin, family, true, table)
			all := make([]int, rows)
			for row := range all {
				all[row] = row
			}
			if diff := cmp.Diff(framework.Basis(want), framework.NewAsker(got).Greedy(nil, all, rows)); diff != "" {
				t.Errorf("basis (-want +got):\n%s\n%v", diff, got.Err())
			}
			wantQuotas, _ := framework.QuotasOf(want)
			if q, _ := got.Quotas(); !slices.Equal(q.Class, wantQuotas.Class) || !slices.Equal(q.Need, wantQuotas.Need) || q.Free != wantQuotas.Free {
				t.Errorf("quotas have %d classes, needs %v and %d free, unlike the served oracle's", len(q.Class), q.Need, q.Free)
			}
		})
	}
}

func TestRankBeyondTheLattice(t *testing.T) {
	o, _ := serveFamily(t, "promising", "free", false, randomTable(2*learn.MaxRank, 1, 1))
	o.flats.Earn(1 << 30)
	if got := framework.Rank(o); got != 2*learn.MaxRank {
		t.Errorf("rank %d, want %d: %v", got, 2*learn.MaxRank, o.Err())
	}
}

func TestAfterFailureAllIsDependent(t *testing.T) {
	for _, plugin := range []string{"families", "plain-families"} {
		o, _ := serveFamily(t, plugin, "graphic", false, randomTable(50, 5, 1))
		o.plugin.process.kill()
		if o.Independent(nil) {
			t.Error("a dead plugin says independent")
		}
		var lists, got framework.Lists
		lists.Append([]int{1, 2, 3})
		o.GreedyBases(&got, &lists, 3)
		o.Circuits(&got, []int{1}, []int{2, 3})
		if diff := cmp.Diff(framework.Lists{Items: []int{2, 3}, Ends: []int{0, 1, 2}}, got, cmpopts.EquateEmpty()); diff != "" {
			t.Errorf("%s: answers (-want +got):\n%s", plugin, diff)
		}
		if failure, ok := errors.AsType[*Error](o.Err()); !ok || failure.Path != o.plugin.config.Path {
			t.Errorf("Err() = %v, want the plugin's failure", o.Err())
		}
	}
}

// BenchmarkGreedy times the solver's commonest question, a list of 16 edges,
// asked alone and from as many goroutines as the host wants.
func BenchmarkGreedy(b *testing.B) {
	table := randomTable(100_000, 8, 1)
	lists := randomLists(rand.New(rand.NewPCG(1, 1)), 1<<14, 32, 100_000)
	for _, askAlways := range []bool{true, false} {
		for _, goroutines := range []int{1, mostInFlight} {
			for name, config := range map[string]Config{
				"go":     {Path: fake.Path(b, "families"), Args: map[string]string{"family": "graphic"}},
				"python": {Path: pythonGraphic, Args: map[string]string{"left": "a", "right": "b"}},
			} {
				b.Run(fmt.Sprintf("%s/always=%v/goroutines=%d", name, askAlways, goroutines), func(b *testing.B) {
					config.AskAlways = askAlways
					o := load(b, config, table)
					before := o.Traffic().RoundTrips
					b.ResetTimer()
					var wg sync.WaitGroup
					for first := range goroutines {
						wg.Go(func() {
							asker, basis := framework.NewAsker(o), []int(nil)
							for i := first; i < b.N; i += goroutines {
								basis = asker.Greedy(basis[:0], lists.At(i%lists.Len()), 7)
							}
						})
					}
					wg.Wait()
					b.ReportMetric(float64(o.Traffic().RoundTrips-before)/float64(b.N), "trips/op")
				})
			}
		}
	}
}
