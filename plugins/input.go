package plugins

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/hashicorp/go-hclog"
)

// An Input is what a plugin sets itself up from. Its methods take the
// names in the plugin's description, and panic on any other.
type Input struct {
	// Rows is the number of rows, which count from 0.
	Rows int
	// Log reaches the host's log.
	Log hclog.Logger

	tableRows []int // nil if the host left no row out
	columns   map[string][]string
	args      map[string]string
}

// TableRow returns where a row stands in the user's table, from 0. The two differ
// once --missing drop has left a row out.
func (in *Input) TableRow(row int) int {
	if in.tableRows == nil {
		return row
	}
	return in.tableRows[row]
}

// Strings returns the cells of a column.
func (in *Input) Strings(column string) []string {
	cells, ok := in.columns[column]
	if !ok {
		panic(fmt.Sprintf("plugins: %q is not among the plugin's Columns", column))
	}
	return cells
}

// Ints returns a column of whole numbers, or names a row that has none.
func (in *Input) Ints(column string) ([]int, error) {
	return parseColumn(in, column, "whole number", strconv.Atoi)
}

// Floats returns a column of finite numbers, or names a row that has none.
func (in *Input) Floats(column string) ([]float64, error) {
	return parseColumn(in, column, "number", func(cell string) (float64, error) {
		x, err := strconv.ParseFloat(cell, 64)
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return 0, strconv.ErrRange
		}
		return x, err
	})
}

func parseColumn[T any](in *Input, column, what string, parse func(string) (T, error)) ([]T, error) {
	values := make([]T, in.Rows)
	for row, cell := range in.Strings(column) {
		var err error
		if values[row], err = parse(strings.TrimSpace(cell)); err != nil {
			return nil, fmt.Errorf("row %d of column %q is %.40q, which is no %s", in.TableRow(row)+1, column, cell, what)
		}
	}
	return values, nil
}

// Codes numbers the distinct cells of some columns from 0, in order of first
// appearance. It returns each column's numbers and how many there are. Equal
// cells get the same number in every column, as the ends of edges should.
func (in *Input) Codes(columns ...string) (codes [][]int, count int) {
	numbers := map[string]int{}
	for _, column := range columns {
		coded := make([]int, in.Rows)
		for row, cell := range in.Strings(column) {
			number, ok := numbers[cell]
			if !ok {
				number = len(numbers)
				numbers[cell] = number
			}
			coded[row] = number
		}
		codes = append(codes, coded)
	}
	return codes, len(numbers)
}

// Arg returns the value of an argument, or its default.
func (in *Input) Arg(name string) string {
	value, ok := in.args[name]
	if !ok {
		panic(fmt.Sprintf("plugins: %q is not among the plugin's Args", name))
	}
	return value
}

// IntArg returns an argument that must be a whole number of at least least.
func (in *Input) IntArg(name string, least int) (int, error) {
	value, err := strconv.Atoi(in.Arg(name))
	if err != nil || value < least {
		return 0, fmt.Errorf("argument %s is %q, but must be a whole number of at least %d", name, in.Arg(name), least)
	}
	return value, nil
}
