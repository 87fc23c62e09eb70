package family

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/instance"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/unicodetext"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/bases"
)

// longestBasesLine holds a basis of as many rows as package bases accepts.
const longestBasesLine = 16 << 20

type basesFamily struct{ path single }

func (f *basesFamily) addFlags(flags *pflag.FlagSet) {
	flags.Var(&f.path, "bases", "every block holds one of the bases in `FILE`, which has one a line, as row numbers from 1")
}

func (f *basesFamily) open(context.Context, hclog.Logger) ([]table.Request, error) { return nil, nil }

func (f *basesFamily) build(in input) (Part, error) {
	name := table.Safe(f.path.text)
	list, lines, err := f.read(in.data)
	if err != nil {
		return Part{}, err
	}
	oracle, err := bases.New(in.data.Units, list)
	if exchange, ok := errors.AsType[*bases.ExchangeError](err); ok {
		return Part{}, fmt.Errorf("%s lists no matroid's bases: no row on line %d can replace row %d on line %d and give a listed basis",
			name, lines[exchange.Second], in.data.Row(exchange.Element)+1, lines[exchange.First])
	}
	if err != nil {
		return Part{}, fmt.Errorf("%s: %w", name, err)
	}
	return Part{Oracle: oracle, Phrase: "holds one of the bases in " + name}, nil
}

// read returns the bases as lists of units, and the line of each.
func (f *basesFamily) read(data *table.Data) (list [][]int, lines []int, err error) {
	file, err := os.Open(f.path.text)
	if err != nil {
		return nil, nil, fmt.Errorf("--bases: %w", err)
	}
	defer file.Close()
	name, scanner := table.Safe(f.path.text), bufio.NewScanner(unicodetext.NewReader(file))
	scanner.Buffer(nil, longestBasesLine)
	scanner.Split(unicodetext.ScanLines)
	for line := 1; scanner.Scan(); line++ {
		basis, err := parseBasis(scanner.Text(), data)
		switch {
		case err != nil:
			return nil, nil, fmt.Errorf("%s, line %d: %w", name, line, err)
		case basis == nil:
		case list != nil && len(basis) != len(list[0]):
			return nil, nil, fmt.Errorf("%s: all bases have one size, but line %d has %s and line %d has %d",
				name, lines[0], words.Count(len(list[0]), "row"), line, len(basis))
		default:
			list, lines = append(list, basis), append(lines, line)
		}
	}
	if err := scanner.Err(); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", name, err)
	}
	if list == nil {
		return nil, nil, fmt.Errorf("%s lists no basis: write one a line, as row numbers from 1", name)
	}
	return list, lines, nil
}

func parseBasis(line string, data *table.Data) (units []int, err error) {
	for word := range strings.FieldsFuncSeq(line, func(r rune) bool { return r == ',' || r == ';' || unicode.IsSpace(r) }) {
		row, err := strconv.Atoi(word)
		if err != nil || row < 1 || row > data.Rows {
			return nil, fmt.Errorf("%s is no row number from 1 to %d", table.Quote(word), data.Rows)
		}
		unit, kept := sort.Find(data.Units, func(unit int) int { return row - 1 - data.Row(unit) })
		if !kept {
			return nil, fmt.Errorf("row %d was left out for a missing cell: fill the cell, or list the bases without that row", row)
		}
		units = append(units, unit)
	}
	slices.Sort(units)
	for i := 1; i < len(units); i++ {
		if units[i] == units[i-1] {
			return nil, fmt.Errorf("row %d is listed twice", data.Row(units[i])+1)
		}
	}
	return units, nil
}

// readBases reads the matroid from JSON.
func readBases(o instance.Fields, n int) (instance.Recipe, error) {
	sets, err := instance.List(o.Field("bases"), instance.AnyLength, func(v *instance.Value) ([]int, error) { return v.Subset(n) })
	return func() (framework.Oracle, error) { return bases.New(n, sets) }, err
}
