package host

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"runtime"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// chunkBytes ends a chunk of the table. One more cell still fits in the 4 MiB
// that a gRPC server takes by default, unless the cell has megabytes itself.
const chunkBytes = 512 << 10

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
	if p.IsRule() {
		return nil, p.newError(errors.New("is a rule, but only a matroid can stand here"))
	}
	loaded, quotas, columns, err := p.load(rows, table)
	if err != nil {
		return nil, err
	}
	o := &Oracle{remote: loaded, quotas: quotas}
	if !p.config.AskAlways {
		defer p.stopWithContext()()
		kind := kindsOf(rows, columns, p.InterchangeableRows())
		if len(columns) == 0 && !p.InterchangeableRows() {
			kind = parallelClasses(o)
		}
		if o.flats = newLattice(o, kind); o.flats == nil && !p.InterchangeableRows() {
			kind = nil
		}
		o.cache, o.rank = newCache(rows, kind), new(lazyRank)
	}
	if err := p.err(); err != nil {
		return nil, err
	}
	return o, nil
}

// LoadRule is [Plugin.Load] for a plugin that [Plugin.IsRule].
func (p *Plugin) LoadRule(rows int, table map[string][]string) (*Rule, error) {
	if !p.IsRule() {
		return nil, p.newError(errors.New("is a matroid, not a rule"))
	}
	loaded, _, columns, err := p.load(rows, table)
	if err != nil {
		return nil, err
	}
	if !p.config.AskAlways {
		var kind []int32
		if p.InterchangeableRows() {
			kind = kindsOf(rows, columns, true)
		}
		loaded.cache = newCache(rows, kind)
	}
	return &Rule{loaded}, nil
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

// offers are what a process that has loaded a table can answer.
type offers struct {
	*wire.Loaded
	quotas *framework.Quotas
}

// send loads this one process, and opens its stream of questions.
func (p *Plugin) send(t *table) (got offers, stream wire.Matroid_AskClient, err error) {
	err = p.step("loading the table", func() (err error) {
		got.Loaded, err = p.sendTable(t)
		return err
	})
	if err == nil && got.GetQuotas() {
		got.quotas = new(framework.Quotas)
		err = p.step("sending its quotas", func() error { return p.receiveQuotas(got.quotas, t.rows) })
		if impossible := checkQuotas(*got.quotas, t.rows); err == nil && impossible != nil {
			p.fail(fmt.Errorf("gave impossible quotas: %w", impossible))
			err = p.err()
		}
	}
	if err != nil {
		return got, nil, err
	}
	p.watch.follow(func() (uint64, error) {
		steps, err := p.service.Progress(p.calls, &wire.ProgressRequest{})
		return steps.GetDone(), err
	})
	err = p.step(answering, func() (err error) {
		stream, err = p.service.Ask(p.calls)
		return err
	})
	return got, stream, err
}

func (p *Plugin) sendTable(t *table) (*wire.Loaded, error) {
	stream, err := p.service.Load(p.calls)
	if err != nil {
		return nil, err
	}
	err = stream.Send(&wire.TableChunk{Rows: uint32(t.rows), Arguments: p.binding.Arguments, Rule: p.IsRule()})
	for _, column := range p.binding.Columns {
		// A column with no cells still has one chunk.
		for cells, more := t.columns[column.Name], true; more && err == nil; more = len(cells) > 0 {
			end := 0
			for size := 0; end < len(cells) && size < chunkBytes; end++ {
				size += len(cells[end]) + 4
			}
			err = stream.Send(&wire.TableChunk{Column: column.Name, Cells: cells[:end]})
			cells = cells[end:]
		}
	}
	for places := range slices.Chunk(t.places, chunkBytes/4) {
		if err == nil && p.description.GetTableRows() {
			err = stream.Send(&wire.TableChunk{TableRows: wire.Narrow(nil, places)})
		}
	}
	if err != nil && !errors.Is(err, io.EOF) { // on EOF the reply has the cause
		return nil, err
	}
	return stream.CloseAndRecv()
}

func (p *Plugin) receiveQuotas(quotas *framework.Quotas, rows int) error {
	stream, err := p.service.Quotas(p.calls, &wire.QuotasRequest{})
	for err == nil && len(quotas.Class) <= rows {
		var chunk *wire.QuotasChunk
		chunk, err = stream.Recv()
		quotas.Class = wire.Widen(quotas.Class, chunk.GetClasses())
		quotas.Need = wire.Widen(quotas.Need, chunk.GetNeeds())
		quotas.Free += int(chunk.GetFree())
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// checkQuotas holds quotas to what [framework.Quotas] demands.
func checkQuotas(quotas framework.Quotas, rows int) error {
	if len(quotas.Class) != rows {
		return fmt.Errorf("%d classes for %d rows", len(quotas.Class), rows)
	}
	sizes := make([]int, len(quotas.Need))
	for row, class := range quotas.Class {
		if class < 0 || class >= len(sizes) {
			return fmt.Errorf("row %d is of class %d, but only %d classes have needs", row+1, class, len(sizes))
		}
		sizes[class]++
	}
	left := rows
	for class, need := range quotas.Need {
		if need < 0 || need > sizes[class] {
			return fmt.Errorf("class %d needs %d rows and has %d", class, need, sizes[class])
		}
		left -= need
	}
	if quotas.Free < 0 || quotas.Free > left {
		return fmt.Errorf("%d free places for the %d rows that the needs leave", quotas.Free, left)
	}
	return nil
}
