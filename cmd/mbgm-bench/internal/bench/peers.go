package bench

import (
	"cmp"
	"context"
	_ "embed"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
	"github.com/mbgm/mbgm-matroid/solve"
)

var (
	//go:embed drivers/blocks.R
	blocksDriver []byte
	//go:embed drivers/intersect_sage.py
	sageDriver []byte
)

var errLeftOut = errors.New("was left out")

// find runs a command that prints a peer's version, and fails if it is not
// installed.
func (c *comparer) find(ctx context.Context, peer, needs string, command ...string) error {
	if c.noPeers {
		return fmt.Errorf("%s %w, as --no-peers asks", peer, errLeftOut)
	}
	if c.versions[peer] != "" {
		return nil
	}
	output, err := exec.CommandContext(ctx, command[0], command[1:]...).Output()
	if err != nil {
		return cmp.Or(ctx.Err(), fmt.Errorf("%s %w because it is not installed: it needs %s", peer, errLeftOut, needs))
	}
	c.versions[peer] = strings.TrimSpace(string(output))
	return nil
}

func (c *comparer) runSage(ctx context.Context, j job, o *outcome) error {
	driver := c.file("intersect_sage.py")
	if err := cmp.Or(
		c.find(ctx, sageMath, "sage on PATH", "sage", "-python", "-c", "import sage.version; print(sage.version.version)"),
		os.WriteFile(driver, sageDriver, 0o600),
	); err != nil {
		return err
	}
	spent, err := c.time(ctx, "sage", "-python", driver, j.instance)
	if err != nil {
		return err
	}
	var answer struct {
		Size    int
		Seconds float64
	}
	err = json.Unmarshal(spent.Output, &answer)
	o.record(spent)
	o.count, o.searchSeconds = answer.Size, answer.Seconds
	return err
}

// runR runs a job whose constraint is one flag and its value.
func (c *comparer) runR(ctx context.Context, j job, o *outcome) error {
	driver, out := c.file("blocks.R"), c.file("peer.csv")
	version := fmt.Sprintf("invisible(packageVersion('data.table')); cat(format(packageVersion('%s')))", j.tool)
	if err := cmp.Or(
		c.find(ctx, j.tool, "Rscript on PATH, with the packages data.table and "+j.tool, "Rscript", "-e", version),
		os.WriteFile(driver, blocksDriver, 0o600),
	); err != nil {
		return err
	}
	data, err := c.table(j)
	if err != nil {
		return err
	}
	_, argument, _ := strings.Cut(j.constraint, " ")
	spent, err := c.time(ctx, "Rscript", driver, j.tool, data, out, strings.Join(j.covariates(), ","), argument)
	if err != nil {
		return err
	}
	result, err := measure(ctx, out, j.covariates(), j.tool, argument)
	if err != nil {
		return fmt.Errorf("its blocks do not verify: %w", err)
	}
	o.record(spent)
	o.cost, o.mean, o.count = result.Cost, result.MeanDiameter, len(result.Diameters)
	return nil
}

// measure verifies the blocks that a peer's driver wrote, given the same arguments.
func measure(ctx context.Context, path string, covariates []string, peer, argument string) (*solve.Result, error) {
	names := append(slices.Clone(covariates), "block")
	if peer == quickmatch {
		names = append(names, argument)
	}
	columns, err := readNumbers(path, names)
	if err != nil {
		return nil, err
	}
	var problem solve.Problem
	switch peer {
	case quickmatch:
		problem.Oracle, err = treatment.FromLabels(columns[len(names)-1], 1)
	case kMeans:
		problem.Blocks, err = strconv.Atoi(argument)
	default:
		problem.MinSize, err = strconv.Atoi(argument)
	}
	if err != nil {
		return nil, err
	}
	if problem.Space, err = metric.FromColumns(columns[:len(covariates)], metric.Options{}); err != nil {
		return nil, err
	}
	block := make([]int, problem.Space.Len())
	for unit, label := range columns[len(covariates)] {
		block[unit] = int(label)
	}
	return solve.Verify(ctx, problem, block)
}

// readNumbers reads the named columns of a CSV file.
func readNumbers(path string, names []string) ([][]float64, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	reader := csv.NewReader(file)
	header, err := reader.Read()
	if err != nil {
		return nil, err
	}
	at := make([]int, len(names))
	for i, name := range names {
		at[i] = slices.Index(header, name)
		if at[i] < 0 {
			return nil, fmt.Errorf("there is no column %s", name)
		}
	}
	reader.ReuseRecord = true
	columns := make([][]float64, len(names))
	for {
		row, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return columns, nil
		}
		if err != nil {
			return nil, err
		}
		for i, name := range names {
			number, err := strconv.ParseFloat(row[at[i]], 64)
			if err != nil {
				return nil, fmt.Errorf("row %d has no number in column %s", len(columns[i])+1, name)
			}
			columns[i] = append(columns[i], number)
		}
	}
}
