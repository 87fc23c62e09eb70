//go:build unix

package host

import (
	"os"
	"path/filepath"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/go-hclog"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/internal/fake"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// regions returns a table in which row i is of region i%kinds.
func regions(rows, kinds int) map[string][]string {
	cells := make([]string, rows)
	for row := range cells {
		cells[row] = strconv.Itoa(row % kinds)
	}
	return map[string][]string{"region": cells}
}

// loadBare returns an oracle that has been asked nothing, and infers nothing.
func loadBare(t *testing.T, config Config, table map[string][]string) *Oracle {
	t.Helper()
	p := start(t, config)
	p.plainOnly = true
	o, err := p.Load(len(table["region"]), table)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

// slowPlugins take 30 ms for each test, and note it.
func slowPlugins(t *testing.T) []string {
	t.Helper()
	source, err := os.ReadFile("../internal/endtoend/testdata/faulty.py")
	path := filepath.Join(t.TempDir(), "slow.py")
	if err == nil {
		err = os.WriteFile(path, source, 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	return []string{fake.Path(t, "slow"), path}
}

func TestTimeoutIsForOneTestAndTestsAreCounted(t *testing.T) {
	for _, path := range slowPlugins(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			const rows = 200 // whose one message takes 6 s
			o := loadBare(t, Config{Path: path}, regions(rows, 3))
			o.plugin.watch.stop() // the start needs longer than answers get
			progress := o.plugin.watch.progress
			o.plugin.watch = newWatchdog(t.Context(), 3*time.Second, o.plugin.fail)
			o.plugin.watch.follow(progress)
			o.queue.budget = mostWork
			if rank := framework.Rank(o); rank != 3 {
				t.Fatalf("the rank is %d: %v", rank, o.Err())
			}
			if room := o.queue.room(); room > 10 {
				t.Errorf("a message still takes %d rows", room)
			}
			o.Independent([]int{0})
			o.Circuits(&framework.Lists{}, []int{0, 1}, []int{3})
			want := framework.Questions{Plain: 1, Bases: 1, Circuits: 1, Tests: int64(len(fake.Note(path, "asked")))}
			if diff := cmp.Diff(want, o.Asked()); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

func TestKitsShowABasisInOneTest(t *testing.T) {
	for _, path := range slowPlugins(t) {
		o := loadBare(t, Config{Path: path}, regions(12, 6))
		asker := framework.NewAsker(o)
		asker.Greedy(nil, []int{0, 1, 2, 3, 4, 5}, 6)
		before := o.Asked()
		if basis := asker.Greedy(nil, []int{11, 10, 9, 8, 7, 6, 5}, 6); len(basis) != 6 || o.Asked().Minus(before).Tests != 1 {
			t.Errorf("%s found %v with %+v", path, basis, o.Asked().Minus(before))
		}
	}
}

// keepBusy asks from many goroutines until done, or until the plugin fails.
func keepBusy(t *testing.T, o *Oracle, done func() bool) {
	t.Helper()
	var group sync.WaitGroup
	for row := range 32 {
		group.Go(func() {
			for !done() && o.Err() == nil {
				if o.Independent([]int{row, row + 3}) {
					t.Errorf("rows %d and %d are called independent", row, row+3)
				}
			}
		})
	}
	group.Wait()
}

func TestSlowPluginGetsProcessesOnlyIfAllowed(t *testing.T) {
	t.Parallel()
	path := fake.Path(t, "slow")
	o := loadBare(t, Config{Path: path, Processes: 2}, regions(40, 3))
	keepBusy(t, o, func() bool { return o.queue.pool.size() == 2 })
	if pids := fake.Note(path, "pid"); len(pids) != 2 || o.Err() != nil || o.Asked().Tests != int64(len(fake.Note(path, "asked"))) {
		t.Errorf("the processes %v were asked %+v: %v", pids, o.Asked(), o.Err())
	}
	o.plugin.Close()
	if !o.queue.pool.extras[0].process.endsWithin(time.Millisecond) {
		t.Error("the second process outlives Close")
	}
	if most := start(t, Config{Path: path}).mostProcesses(); most != 1 {
		t.Errorf("a plugin that allows no more gets %d processes", most)
	}
}

func TestFailureOfAnyProcessIsTheOracles(t *testing.T) {
	t.Parallel()
	o := loadBare(t, Config{Path: fake.Path(t, "spare-dies"), Processes: 2}, regions(40, 3))
	keepBusy(t, o, func() bool { return false })
	expectError(t, "Err", o.Err(), "panic: the spare has died")
}

func TestAttach(t *testing.T) {
	for _, path := range []string{fake.Path(t, "families"), pythonGraphic} {
		serving := &Plugin{config: Config{Path: path}, log: hclog.NewNullLogger()}
		if err := serving.launch(t.Context(), "secret"); err != nil {
			t.Fatal(err)
		}
		defer serving.client.Kill()
		defer serving.process.kill()
		config := Config{Path: "unix:" + serving.client.ReattachConfig().Addr.String(), Args: map[string]string{"family": "graphic"}}
		if path == pythonGraphic {
			config.Args = map[string]string{"left": "a", "right": "b"}
		}
		t.Setenv(wire.TokenEnv, "another")
		_, err := Start(t.Context(), config)
		expectError(t, path, err, "lacks this run's token")

		t.Setenv(wire.TokenEnv, "secret")
		table := randomTable(50, 5, 1)
		truth, _ := fake.Family("graphic", table["a"], table["b"])
		agree(t, load(t, config, table), truth)
	}
	_, err := Start(t.Context(), Config{Path: "unix:" + filepath.Join(t.TempDir(), "none")})
	expectError(t, "no socket", err, "is not serving")
}
