package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/internal/atomicfile"
	"github.com/mbgm/mbgm-matroid/internal/problem"
	"github.com/mbgm/mbgm-matroid/internal/report"
	"github.com/mbgm/mbgm-matroid/internal/stats"
	"github.com/mbgm/mbgm-matroid/internal/summary"
	"github.com/mbgm/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/solve"
)

// write writes all the outputs that were asked for, or no file at all.
func (s *solveCommand) write(ctx context.Context, source string, p *problem.Problem, result *solve.Result) error {
	var files atomicfile.Group
	defer files.Discard()
	var piped func(io.Writer) error
	for _, output := range []struct {
		path  string
		write func(io.Writer) error
	}{
		{s.summary, func(w io.Writer) error { return s.summarise(p, result).Write(w) }},
		{s.report, func(w io.Writer) error { return s.writeReport(w, source, p, result) }},
		{s.out, func(w io.Writer) error { return s.writeTable(ctx, w, p, result) }},
	} {
		switch output.path {
		case "":
		case "-":
			piped = output.write
		default:
			w, err := files.Create(output.path)
			if err != nil {
				return err
			}
			if err := output.write(w); err != nil {
				return err
			}
		}
	}
	// Standard output cannot be taken back, so it goes last. A reader that has seen
	// enough of it, such as head, is no reason to lose the files.
	var closed error
	if piped != nil {
		s.status.Stop()
		if closed = piped(s.cmd.OutOrStdout()); closed != nil && !errors.Is(closed, syscall.EPIPE) {
			return closed
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return cmp.Or(files.Commit(), closed)
}

func (s *solveCommand) writeTable(ctx context.Context, w io.Writer, p *problem.Problem, result *solve.Result) error {
	labels := slices.Clone(result.Block)
	for unit, block := range labels {
		if block != solve.Unassigned {
			labels[unit]++
		}
	}
	added := []table.Added{table.Ints("block", labels)}
	if s.matchingWeights {
		design := stats.Design{Block: result.Block, Arm: p.Treatment.Codes, Arms: len(p.Treatment.Levels), Target: p.Target}
		weights, err := design.Weights()
		if errors.Is(err, stats.ErrNoUnits) {
			weights = make([]float64, len(labels))
		} else if err != nil {
			return err
		}
		added = append(added, table.Floats("weight", weights))
	}
	return p.Data.Write(ctx, w, s.out, added...)
}

// checkWeighable refuses matching weights for blocks that may lack a class.
func (s *solveCommand) checkWeighable(p *problem.Problem) error {
	if !s.matchingWeights {
		return nil
	}
	if quotas, _ := framework.QuotasOf(p.Oracle); slices.Contains(quotas.Need, 0) {
		return usage.Errorf("--matching-weights needs every class in every block, but --per-class asks for none of %s",
			table.Quote(p.Treatment.Levels[slices.Index(quotas.Need, 0)]))
	}
	return nil
}

func (s *solveCommand) method() string { return s.cmd.Flag("method").Value.String() }

func (s *solveCommand) summarise(p *problem.Problem, result *solve.Result) *summary.Summary {
	facts := summary.New(result, p.Numbering())
	facts.Method, facts.Requirement, facts.Distance = s.method(), p.Requirement, s.Distance.String()
	if p.Shortcut != nil {
		facts.Guaranteed, facts.Shortcut = false, p.Shortcut
	}
	return facts
}

func (s *solveCommand) writeReport(w io.Writer, source string, p *problem.Problem, result *solve.Result) error {
	in := report.Input{
		Source: source, Command: commandLine(s.args), Version: version(), Method: s.method(),
		Requirement: p.Requirement, Distance: s.Distance.String(),
		Result: result, Space: p.Space, Geographic: s.Distance.Metric == metric.Haversine,
		Target: p.Target, Row: p.Row,
	}
	for _, note := range p.Notes {
		in.Notes = append(in.Notes, "Note: "+note+".")
	}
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
