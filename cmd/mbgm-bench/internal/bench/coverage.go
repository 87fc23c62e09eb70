package bench

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// noises are the outcomes of the coverage study. None depends on the unit.
var noises = []struct {
	name string
	draw func(*rand.Rand) float64
}{
	{"normal", (*rand.Rand).NormFloat64},
	{"5% events", func(r *rand.Rand) float64 { return math.Floor(r.Float64() + 0.05) }},
}

// A coverageStudy is one run of the command coverage.
type coverageStudy struct {
	*bench
	runs int
	ways []string // flags of estimate
}

func newCoverageCommand(b *bench) *cobra.Command {
	c := &coverageStudy{bench: b}
	cmd := &cobra.Command{
		Use:   "coverage CASES.tsv [CASE]...",
		Short: "Measure how often estimate's 95% interval holds a true effect of zero",
		Long: `Match each case of CASES.tsv, or just the named ones, and then estimate effects on
random outcomes that depend on nothing: standard normal ones, and events of chance 5%.

The list is that of the command quality. Each case's flags must have --treatment.`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if c.runs < 1 {
				return errors.New("--runs must be positive")
			}
			cases, err := readCases(args[0], args[1:])
			if err != nil {
				return err
			}
			return b.withBinary(cmd, func(ctx context.Context) error { return c.run(ctx, cases) })
		},
	}
	cmd.Flags().IntVar(&c.runs, "runs", 1000, "draw each outcome `N` times")
	cmd.Flags().StringArrayVar(&c.ways, "estimate", []string{"", "--se hc1"}, "measure estimate with these `FLAGS`; repeat it for several rows")
	return cmd
}

func (c *coverageStudy) run(ctx context.Context, cases []benchCase) error {
	c.printHeader(4, "Case", "Effective sizes", "Outcome", "Flags", "Coverage", "Misleading", "Mean width")
	for _, each := range cases {
		if err := c.measure(ctx, each); err != nil {
			return fmt.Errorf("case %s: %w", each.name, err)
		}
	}
	fmt.Fprintf(c.out, "\n%s seeded runs a row. A run with no interval neither covers nor misleads.\n", thousands(c.runs))
	return nil
}

func (c *coverageStudy) measure(ctx context.Context, each benchCase) error {
	treatment, arms, err := armFlags(each.flags)
	if err != nil {
		return err
	}
	lines, err := c.match(ctx, each, treatment)
	if err != nil {
		return err
	}
	for _, noise := range noises {
		for _, way := range c.ways {
			findings, err := eachRun(ctx, c.runs, func(ctx context.Context, run int) (finding, error) {
				random, table := rand.New(rand.NewPCG(uint64(run), 0)), []byte("block,arm,y\n")
				for _, line := range lines {
					table = fmt.Appendf(table, "%s,%v\n", line, noise.draw(random))
				}
				return c.estimate(ctx, table, slices.Concat([]string{"--outcome", "y"}, arms, strings.Fields(way))...)
			})
			if err != nil {
				return err
			}
			sizes := findings[0].effective
			c.printRow(each.name, fmt.Sprintf("%.0f and %.0f", sizes[0], sizes[1]), noise.name, code(way),
				coverage(findings), figure("%.1f%%", share(findings, finding.misleads)), figure("%.3f", meanWidth(findings)))
		}
	}
	return nil
}

// armFlags returns the treatment that the flags of solve name, and the flags that
// give estimate the same arms and target from a column called arm.
func armFlags(solve []string) (treatment string, estimate []string, err error) {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.ParseErrorsAllowlist.UnknownFlags = true
	flags.StringVar(&treatment, "treatment", "", "")
	targets := flags.StringArray("target", nil, "")
	if err := flags.Parse(solve); err != nil || treatment == "" {
		return "", nil, errors.New("its flags must name a --treatment")
	}
	estimate = []string{"--treatment", "arm"}
	for _, target := range *targets {
		estimate = append(estimate, "--target", target)
	}
	return treatment, estimate, nil
}

// match solves a case, and returns each row's block and arm as a line of CSV.
func (c *coverageStudy) match(ctx context.Context, each benchCase, treatment string) ([]string, error) {
	data, err := os.ReadFile(each.file)
	if err != nil {
		return nil, err
	}
	blocks, err := c.pipe(ctx, data, "solve", each.flags...)
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(bytes.NewReader(blocks)).ReadAll()
	if err != nil {
		return nil, err
	}
	block, arm := slices.Index(rows[0], "block"), slices.Index(rows[0], treatment)
	if block < 0 || arm < 0 {
		return nil, fmt.Errorf("%s must be CSV with commas, and have a column spelt %s", each.file, treatment)
	}
	var lines []string
	for _, row := range rows[1:] {
		lines = append(lines, row[block]+`,"`+strings.ReplaceAll(row[arm], `"`, `""`)+`"`)
	}
	return lines, nil
}

func meanWidth(findings []finding) float64 {
	var sum, intervals float64
	for _, f := range findings {
		if f.Low != nil {
			sum, intervals = sum+*f.High-*f.Low, intervals+1
		}
	}
	return sum / intervals
}

// code sets flags as Markdown.
func code(flags string) string {
	if flags == "" {
		return "default"
	}
	return "`" + flags + "`"
}
