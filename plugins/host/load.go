package host

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/host/internal/cache"
	"github.com/mbgm/mbgm-matroid/plugins/host/internal/learn"
)

// A table is what a plugin's process loads.
type table struct {
	rows    int
	columns map[string][]string // by the plugin's names
	places  []int               // see [Plugin.SetTableRows]
}

// SetTableRows tells the plugin where each row stands in the user's table, from 0,
// if some of that table's rows were left out. It must come before loading.
func (p *Plugin) SetTableRows(rows []int) { p.tableRows = rows }

// Load sends the plugin its table and returns its matroid, whose elements are
// the rows. The table must have each of [Plugin.Columns], by name, with a cell
// for each row. It is kept only if the plugin may get more processes, and must
// then stay unchanged. A plugin can be loaded once.
func (p *Plugin) Load(rows int, table map[string][]string) (*Oracle, error) {
	if p.IsRule() || p.IsCeiling() {
		return nil, p.newError(fmt.Errorf("is a %s, but only a matroid can stand here", p.kind()))
	}
	loaded, quotas, columns, err := p.load(rows, table)
	if err != nil {
		return nil, err
	}
	o := &Oracle{remote: loaded, quotas: quotas}
	if !p.plainOnly {
		defer p.stopWithContext()()
		o.infer(columns)
	}
	if err := p.err(); err != nil {
		return nil, err
	}
	return o, nil
}

// LoadRule is [Plugin.Load] for a plugin that [Plugin.IsRule].
func (p *Plugin) LoadRule(rows int, table map[string][]string) (*Rule, error) {
	if !p.IsRule() {
		return nil, p.newError(fmt.Errorf("is a %s, not a rule", p.kind()))
	}
	loaded, err := p.loadCached(rows, table)
	if err != nil {
		return nil, err
	}
	return &Rule{loaded}, nil
}

// LoadCeiling is [Plugin.Load] for a plugin that [Plugin.IsCeiling].
func (p *Plugin) LoadCeiling(rows int, table map[string][]string) (*Ceiling, error) {
	if !p.IsCeiling() {
		return nil, p.newError(fmt.Errorf("is a %s, not a ceiling", p.kind()))
	}
	loaded, err := p.loadCached(rows, table)
	if err != nil {
		return nil, err
	}
	return &Ceiling{loaded}, nil
}

func (p *Plugin) kind() string {
	switch {
	case p.IsRule():
		return "rule"
	case p.IsCeiling():
		return "ceiling"
	}
	return "matroid"
}

// loadCached returns the loaded plugin with a cache, unless it is to be asked always.
func (p *Plugin) loadCached(rows int, table map[string][]string) (remote, error) {
	loaded, _, columns, err := p.load(rows, table)
	if err != nil {
		return remote{}, err
	}
	if !p.config.AskAlways {
		var kind []int32
		if p.InterchangeableRows() {
			kind = learn.Kinds(rows, columns)
		}
		loaded.cache = cache.New(rows, kind)
	}
	return loaded, nil
}

// load returns the loaded plugin with no cache, its quotas if any, and its columns.
func (p *Plugin) load(rows int, cells map[string][]string) (remote, *framework.Quotas, [][]string, error) {
	if p.queue != nil {
		return remote{}, nil, nil, p.newError(errors.New("already has a table"))
	}
	began := time.Now()
	t, err := p.selectTable(rows, cells)
	if err != nil {
		p.fail(err)
		return remote{}, nil, nil, p.err()
	}
	got, stream, err := p.send(t)
	if err != nil {
		return remote{}, nil, nil, err
	}
	first := newWorker(p, p, stream)
	p.queue = &queue{plugin: p, budget: firstWork, pool: newPool(first, p.mostProcesses(), t, p.startUp+time.Since(began))}
	return remote{plugin: p, rows: rows, offers: got.Loaded, queue: p.queue}, got.quotas, slices.Collect(maps.Values(t.columns)), nil
}

func (p *Plugin) mostProcesses() int {
	switch {
	case p.attached != nil:
		return 1
	case p.config.Processes > 0:
		return p.config.Processes
	case p.description.GetMultiprocess():
		return runtime.GOMAXPROCS(0)
	}
	return 1
}

func (p *Plugin) selectTable(rows int, cells map[string][]string) (*table, error) {
	if rows < 0 || rows > math.MaxInt32 {
		return nil, fmt.Errorf("cannot take %d rows", rows)
	}
	if p.tableRows != nil && len(p.tableRows) != rows {
		return nil, fmt.Errorf("was given places in the table for %d rows of %d", len(p.tableRows), rows)
	}
	columns, err := p.binding.Select(rows, cells)
	if err != nil {
		return nil, err
	}
	for _, column := range p.binding.Columns {
		for row, cell := range columns[column.Name] {
			if !utf8.ValidString(cell) {
				return nil, fmt.Errorf("takes UTF-8 text, but row %d of column %q is %.40q", row+1, column.Source, cell)
			}
		}
	}
	return &table{rows, columns, p.tableRows}, nil
}
