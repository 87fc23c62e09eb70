package cli

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/problem"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/profile"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/report"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/summary"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/solve"
)

// write writes every output. It calls spent once the other files are written.
func (s *solveCommand) write(source string, p *problem.Problem, result *solve.Result, spent func() *profile.Profile) error {
	return s.writeOutputs(s.cmd,
		output{s.summary, func(w io.Writer) error { return s.summarise(p, result).Write(w) }},
		output{s.report, func(w io.Writer) error { return s.writeReport(w, source, p, result) }},
		output{s.out, func(w io.Writer) error { return s.writeTable(s.cmd.Context(), w, p, result) }},
		output{s.adjacencyOut, s.writeAdjacency},
		output{s.profile, func(w io.Writer) error { return spent().Write(w) }},
	)
}

func (s *solveCommand) writeTable(ctx context.Context, w io.Writer, p *problem.Problem, result *solve.Result) error {
	labels := slices.Clone(result.Block)
	for unit, block := range labels {
		if block != solve.Unassigned {
			labels[unit]++
		}
	}
	added := []table.Added{table.Ints("block", labels)}
	sendColumn(s.events, p, "block", labels)
	if s.matchingWeights {
		design := stats.Design{Block: result.Block, Arm: p.Treatment.Codes, Arms: len(p.Treatment.Levels), Target: p.Target}
		weights, err := design.Weights()
		if errors.Is(err, stats.ErrNoUnits) {
			weights = make([]float64, len(labels))
		} else if err != nil {
			return err
		}
		added = append(added, table.Floats("weight", weights))
		sendColumn(s.events, p, "weight", weights)
	}
	return p.Data.Write(ctx, w, s.out, added...)
}

func (s *solveCommand) method() string { return s.cmd.Flag("method").Value.String() }

func (s *solveCommand) summarise(p *problem.Problem, result *solve.Result) *summary.Summary {
	facts := summary.New(result, p.Numbering())
	facts.Method, facts.Requirement, facts.Distance = s.method(), p.Requirement, s.Distance.String()
	facts.Shortcut, facts.Assumes = p.Shortcut, p.Assumption()
	facts.Prefer, facts.Loss = s.cmd.Flag("prefer").Value.String(), &result.Loss
	facts.AskedBlocks = p.Blocks
	if s.options.Slack > 1 {
		facts.Slack = summary.Slack(s.options.Slack)
	}
	return facts
}

func (s *solveCommand) writeReport(w io.Writer, source string, p *problem.Problem, result *solve.Result) error {
	in := report.Input{
		Source: source, Command: commandLine(s.args), Version: version(), Method: s.method(),
		Requirement: p.Requirement, Distance: s.Distance.String(),
		Result: result, Space: p.Space, Geographic: s.Distance.Metric == metric.Haversine,
		Target: p.Target, Row: p.Row, MaxSize: p.MaxSize, Adjacency: p.Adjacency,
		Shortcut: p.Shortcut != nil, Assumption: p.Assumption(), Loss: s.prefer.loss(result),
		AskedBlocks: p.Blocks, Slack: s.options.Slack,
		Map: geo.Of(p.Data.Table().Origin()), IDColumn: p.IDColumn, Dropped: p.Data.Rows - p.Data.Units,
		IDs: func(units []int) ([]string, error) { return p.Data.Cells(s.cmd.Context(), p.IDColumn, units) },
	}
	for _, note := range p.Notes {
		_, first := utf8.DecodeRuneInString(note)
		in.Notes = append(in.Notes, strings.ToUpper(note[:first])+note[first:]+".")
	}
	in.Sums = summedColumns(p)
	if p.Covariates != nil {
		in.Names, in.Columns = p.Covariates.Names, p.Covariates.Columns
	}
	if p.Treatment != nil {
		in.Treatment, in.Classes, in.Class = p.Treatment.Name, p.Treatment.Levels, p.Treatment.Codes
	}
	if strings.EqualFold(filepath.Ext(s.report), ".svg") {
		return report.WriteSVG(w, in)
	}
	return report.Write(w, in)
}

// summedColumns returns each column whose total is limited, once.
func summedColumns(p *problem.Problem) (sums []report.Sum) {
	for _, part := range p.Parts {
		column := part.Summed
		if column == nil || slices.ContainsFunc(sums, func(s report.Sum) bool { return s.Name == column.Name }) {
			continue
		}
		amounts := make([]float64, len(column.Codes))
		for unit, level := range column.Codes {
			amounts[unit], _ = strconv.ParseFloat(column.Levels[level], 64) // the family has read each as a number
		}
		sums = append(sums, report.Sum{Name: column.Name, Amounts: amounts})
	}
	return sums
}

var plainWord = regexp.MustCompile(`^[\w,./:=+@%-]+$`)

// commandLine quotes the command for a shell. It leaves out --threads, which must
// not change any output.
func commandLine(args []string) string {
	words := []string{program}
	for at, arg := range args {
		switch {
		case arg == "--threads", strings.HasPrefix(arg, "--threads="), at > 0 && args[at-1] == "--threads":
		case plainWord.MatchString(arg):
			words = append(words, arg)
		default:
			words = append(words, "'"+strings.ReplaceAll(arg, "'", `'\''`)+"'")
		}
	}
	return strings.Join(words, " ")
}
