package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/problem"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/report"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/summary"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/solve"
)

// A verifyCommand is one run of verify.
type verifyCommand struct {
	*app
	problemFlags
	block, summary string
	cmd            *cobra.Command
}

func newVerifyCommand(a *app) *cobra.Command {
	v := &verifyCommand{app: a}
	v.Verifying = true
	v.cmd = &cobra.Command{
		Use:   "verify BLOCKS",
		Short: "Check any tool's blocks, and a summary's claims",
		Long: `Check that the blocks of the table BLOCKS meet a constraint, and measure them.
They may come from any tool, under any labels; an empty cell or NA is a unit in no
block. With --summary, also check its figures and the proof of its lower bound.

Give the distance and constraint flags as for solve. The exit code is 1 if a check
fails.`,
		Example: `  mbgm-matroid verify blocks.csv --covariates age,income --treatment treat --summary summary.json

  # Measure another tool's matching.
  mbgm-matroid verify matched.csv --block subclass --covariates age,income --treatment treat`,
		Args: positional("BLOCKS"),
		RunE: func(cmd *cobra.Command, args []string) error { return v.run(cmd.Context(), args[0]) },
	}
	sections := newFlagSections(v.cmd)
	sections.add("What to check", func(flags *pflag.FlagSet) {
		flags.StringVar(&v.block, "block", "", "the column `COL` of block labels (default: block)")
		flags.StringVar(&v.summary, "summary", "", "the `FILE` that solve --summary wrote")
	})
	v.add(sections)
	v.addInput(sections)
	return v.cmd
}

func (v *verifyCommand) run(ctx context.Context, path string) error {
	if err := cmp.Or(
		v.check(v.cmd.Flags()),
		refuseEmpty(v.cmd.Flags(), "block", "summary"),
		refuseSharing("standard input", append(v.files(), path, v.summary)...),
	); err != nil {
		return err
	}
	claims, err := v.readSummary()
	if err != nil {
		return err
	}
	t, err := v.open(ctx, v.app, path)
	if err != nil {
		return err
	}
	defer t.Close()
	defer func() { printNotes(v.cmd, t.Notes()) }()
	if v.block == "" {
		v.block = t.Latest("block")
		if _, err := t.Find(v.block); err != nil {
			return fmt.Errorf("%w; --block names the column of blocks", err)
		}
	}
	p, err := v.Load(ctx, t, v.log, table.Request{Name: v.block, Kind: table.Text, IfMissing: table.KeepRow})
	if err != nil {
		return err
	}
	defer p.Close()
	printNotes(v.cmd, p.Notes)
	p.Covariates = nil

	v.status.Set("checking")
	result, err := p.Verify(ctx, p.Extra[0])
	if err == nil && claims != nil {
		err = v.checkClaims(ctx, p, result, claims)
	}
	if err := p.Explain(ctx, err); err != nil {
		return err
	}
	v.status.Stop()
	out := v.cmd.OutOrStdout()
	describe(ctx, out, p, result, claims != nil, report.Loss{}, 0)
	_, err = fmt.Fprintln(out, verified(p, result, claims))
	return err
}

// verified says just what has been checked.
func verified(p *problem.Problem, result *solve.Result, claims *summary.Summary) string {
	placed, unplaced, _ := countPlaced(p, result)
	text := "The blocks are feasible."
	switch {
	case placed == 0:
		return fmt.Sprintf("No unit is in a block, so there is no cost to check: the caliper left out %s.", words.Count(unplaced, "unit"))
	case claims != nil:
		text = "The blocks are feasible, the summary's figures are true, and its lower bound is proven."
		if claims.HasUncheckedLoss() {
			text += "\nIts loss was not checked."
		}
	}
	if unplaced > 0 {
		text += fmt.Sprintf("\nThat speaks only of the %s placed. The caliper left out %s, and other blocks may leave out fewer.",
			words.Count(placed, "unit"), words.Count(unplaced, "unit"))
	}
	return text
}

// readSummary returns nil if none was given.
func (v *verifyCommand) readSummary() (*summary.Summary, error) {
	var from io.Reader
	switch v.summary {
	case "":
		return nil, nil
	case "-":
		from = v.cmd.InOrStdin()
	default:
		file, err := os.Open(v.summary)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		from = file
	}
	claims, err := summary.Read(from)
	if err != nil {
		return nil, fmt.Errorf("the summary %s %w", table.Quote(v.summary), err)
	}
	return claims, nil
}

// checkClaims checks the summary, and adds its bound to the measured result.
func (v *verifyCommand) checkClaims(ctx context.Context, p *problem.Problem, result *solve.Result, claims *summary.Summary) error {
	certificate, err := claims.Check(ctx, p.Problem, result, p.Numbering())
	if err != nil {
		if distance := v.Distance.String(); claims.Distance != "" && claims.Distance != distance {
			err = fmt.Errorf("%w\nIts distance is %s, but these flags make it %s", err, claims.Distance, distance)
		}
		if claims.Requirement != "" && claims.Requirement != p.Requirement {
			err = fmt.Errorf("%w\nIt says that every block %s, but under these flags every block %s", err, claims.Requirement, p.Requirement)
		}
		return fmt.Errorf("the summary %s %w", table.Quote(v.summary), err)
	}
	result.LowerBound, result.Optimal, result.Certificate = claims.LowerBound, claims.Optimal && len(result.Diameters) > 0, certificate
	return p.CheckBound(ctx, result)
}
