// Pluginbench times the whole command with the example plugins, which have only
// the plain test, beside the built-in families, and prints a Markdown table. It
// fails if any blocks differ. Run it from the root of the module.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/mbgm/mbgm-matroid/cmd/internal/simulate"
)

type bench struct {
	dir, data, method string
	units, runs       int
	askAlways         bool
}

func main() {
	var b bench
	flag.IntVar(&b.units, "units", 100_000, "simulate this many units")
	flag.StringVar(&b.data, "data", "", "use this `table`, with the columns x1, x2, treat, left and right")
	flag.StringVar(&b.method, "method", "best", "the solver's method")
	flag.IntVar(&b.runs, "runs", 3, "take the fastest of this many runs")
	flag.BoolVar(&b.askAlways, "ask-always", true, "also run with --plugin-ask-always")
	flag.Parse()
	if err := b.run(); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) run() (err error) {
	if b.dir, err = os.MkdirTemp("", "pluginbench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.dir)
	if err := b.prepare(); err != nil {
		return err
	}
	fmt.Println("| Matroid | Oracle | Seconds | Ratio | CPU seconds | Round trips | Questions sent |\n|---|---|--:|--:|--:|--:|--:|")
	for _, family := range [][2]string{{"treatment", "treat"}, {"graphic", "left,right"}} {
		if err := b.compare(family[0], family[1]); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) prepare() error {
	build := exec.Command("go", "build", "-o", b.dir, "./cmd/mbgm-matroid", "./examples/plugins/treatment", "./examples/plugins/graphic")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, output)
	}
	if b.data != "" {
		return nil
	}
	var table bytes.Buffer
	if err := simulate.WriteCSV(&table, b.units, 1); err != nil {
		return err
	}
	b.data = filepath.Join(b.dir, "study.csv")
	return os.WriteFile(b.data, table.Bytes(), 0o600)
}

func (b *bench) compare(family, columns string) error {
	type contender struct {
		name  string
		flags []string
	}
	contenders := []contender{
		{"built in", []string{"--" + family, columns}},
		{"Go plugin", []string{"--plugin", filepath.Join(b.dir, family)}},
		{"Python plugin", []string{"--plugin", filepath.Join("examples", "plugins", family+".py")}},
	}
	if b.askAlways {
		for _, c := range contenders[1:] {
			contenders = append(contenders, contender{c.name + ", asked always", append(c.flags, "--plugin-ask-always")})
		}
	}
	var builtIn timing
	for i, c := range contenders {
		got, err := b.fastest(c.flags)
		if err != nil {
			return err
		}
		if i == 0 {
			builtIn = got
		} else if !bytes.Equal(got.blocks, builtIn.blocks) {
			return fmt.Errorf("%s, %s: the blocks differ from the built-in family's", family, c.name)
		}
		fmt.Printf("| %s | %s | %.2f | %.1f | %.2f | %s | %s |\n", family, c.name, got.wall.Seconds(),
			got.wall.Seconds()/builtIn.wall.Seconds(), got.cpu.Seconds(), got.roundTrips, got.questions)
	}
	return nil
}

type timing struct {
	wall, cpu             time.Duration
	roundTrips, questions []byte
	blocks                []byte
}

var traffic = regexp.MustCompile(`round_trips=(\d+) questions=(\d+)`)

func (b *bench) fastest(flags []string) (best timing, err error) {
	for run := range max(b.runs, 1) {
		cmd := exec.Command(filepath.Join(b.dir, "mbgm-matroid"),
			slices.Concat([]string{"solve", b.data, "--covariates", "x1,x2", "--method", b.method, "--log-level", "info"}, flags)...)
		var logs bytes.Buffer
		cmd.Stderr = &logs
		start := time.Now()
		blocks, err := cmd.Output()
		if err != nil {
			return best, fmt.Errorf("%v: %w\n%s", cmd.Args, err, &logs)
		}
		if wall := time.Since(start); run == 0 || wall < best.wall {
			best = timing{wall: wall, cpu: cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), blocks: blocks}
			if counts := traffic.FindSubmatch(logs.Bytes()); counts != nil {
				best.roundTrips, best.questions = counts[1], counts[2]
			}
		}
	}
	return best, nil
}
