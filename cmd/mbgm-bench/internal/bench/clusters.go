package bench

import (
	"cmp"
	"context"
	_ "embed"
	"fmt"
	"os"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
)

// The comparisons in this file are of a few large blocks.

//go:embed drivers/kmeans.py
var kMeansDriver []byte

// clusters sets ten blocks beside matching, and their sum of squares beside that of k-means.
func clusters(matching job) judge {
	ten := matching.under("--blocks 10")
	return func(run func(job) outcome) (goals []goal) {
		for _, method := range methods {
			base, ours, tenth := run(matching.by(method)), run(ten.by(method)), run(ten.by(method).on(ten.units/10))
			goals = append(goals, against(fmt.Sprintf("%s / `%s` alone", method, matching.constraint), ours, base, [4]float64{2, 1.5})[:2]...)
			goals = append(goals,
				goal{"cost, " + method + " / its lower bound", ratio(ours.cost, ours.bound), 1.1},
				goal{"time, " + method + " / that of a tenth of the units", ours.seconds / tenth.seconds, 13})
		}
		peer := run(ten.by(kMeans))
		goals = append(goals, goal{"% of the sum of squares lost, " + kMeans, peer.loss, none})
		for _, method := range methods {
			ours := run(ten.by(method).under(ten.constraint + " --prefer variance --slack inf"))
			goals = append(goals,
				goal{"% of the sum of squares lost, " + method, ours.loss, none},
				goal{"loss, " + method + " / " + kMeans, ratio(ours.loss, peer.loss), none},
				goal{"time, " + method + " / " + kMeans, ours.seconds / peer.seconds, none})
		}
		return goals
	}
}

// fewLarge gives the gap where a least size leaves room for only a few connected blocks.
func fewLarge(units int) judge {
	const blocks = 15
	return func(run func(job) outcome) (goals []goal) {
		for _, j := range []job{{shape: roll}, {shape: picture}} {
			j = j.on(units).under(fmt.Sprintf("--min-size %d --adjacency %s", max(2, units/blocks), edgesFile))
			for _, method := range methods {
				ours := run(j.by(method))
				goals = append(goals, goal{fmt.Sprintf("%s: cost, %s / its lower bound", j.shape, method), ratio(ours.cost, ours.bound), none})
			}
		}
		return goals
	}
}

// runKMeans runs a job whose constraint is a number of blocks.
func (c *comparer) runKMeans(ctx context.Context, j job, o *outcome) error {
	driver, out := c.file("kmeans.py"), c.file("peer.csv")
	if err := cmp.Or(
		c.find(ctx, kMeans, "python3 on PATH, with pandas and scikit-learn", "python3", "-c", "import pandas, sklearn; print(sklearn.__version__)"),
		os.WriteFile(driver, kMeansDriver, 0o600),
	); err != nil {
		return err
	}
	data, err := c.table(j)
	if err != nil {
		return err
	}
	_, blocks, _ := strings.Cut(j.constraint, " ")
	spent, err := c.time(ctx, "python3", driver, data, out, strings.Join(j.covariates(), ","), blocks)
	if err != nil {
		return err
	}
	result, err := measure(ctx, out, j.covariates(), j.tool, blocks)
	if err != nil {
		return fmt.Errorf("its blocks do not verify: %w", err)
	}
	columns, err := readNumbers(out, j.covariates())
	if err != nil {
		return err
	}
	o.record(spent)
	o.cost, o.mean, o.count, o.loss = result.Cost, result.MeanDiameter, len(result.Diameters), varianceLost(columns, result.Block)
	return nil
}

// varianceLost returns the percentage of the studentized columns' sum of squares that lies
// within blocks. Those columns have equal totals, so it is the mean of their own percentages.
func varianceLost(columns [][]float64, block []int) (percent float64) {
	for _, column := range columns {
		byBlock := make([][]float64, slices.Max(block)+1)
		for unit, value := range column {
			byBlock[block[unit]] = append(byBlock[block[unit]], value)
		}
		within := 0.0
		for _, values := range byBlock {
			within += sumOfSquares(values)
		}
		percent += 100 * within / sumOfSquares(column)
	}
	return percent / float64(len(columns))
}

func sumOfSquares(values []float64) (sum float64) {
	mean := stat.Mean(values, nil)
	for _, value := range values {
		sum += (value - mean) * (value - mean)
	}
	return sum
}
