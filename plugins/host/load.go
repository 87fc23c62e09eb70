package host

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// chunkBytes ends a chunk of the table. One more cell still fits in the 4 MiB
// that a gRPC server takes by default, unless the cell has megabytes itself.
const chunkBytes = 512 << 10

// Load sends the plugin its table and returns its matroid, whose elements are
// the rows. The table must have each of [Plugin.Columns], by name, with a cell
// for each row. It is not kept. A plugin can be loaded once.
func (p *Plugin) Load(rows int, table map[string][]string) (*Oracle, error) {
	if p.oracle != nil {
		return nil, p.newError(errors.New("already has a table"))
	}
	o, err := p.load(rows, table)
	if err != nil {
		p.fail(err)
		return nil, p.err()
	}
	p.oracle = o
	return o, nil
}

func (p *Plugin) load(rows int, table map[string][]string) (*Oracle, error) {
	if rows < 0 || rows > math.MaxInt32 {
		return nil, fmt.Errorf("cannot take %d rows", rows)
	}
	columns, err := p.binding.Select(rows, table)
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
	o := &Oracle{plugin: p, rows: rows}
	err = p.step("loading the table", func() (err error) {
		o.offers, err = p.sendTable(rows, columns)
		return err
	})
	if err != nil {
		return nil, err
	}
	if o.offers.GetQuotas() {
		o.quotas = new(framework.Quotas)
		if err := p.step("sending its quotas", func() error { return p.receiveQuotas(o.quotas, rows) }); err != nil {
			return nil, err
		}
		if err := checkQuotas(*o.quotas, rows); err != nil {
			return nil, fmt.Errorf("gave impossible quotas: %w", err)
		}
	}
	return o, p.step(answering, func() error {
		stream, err := p.service.Ask(p.calls)
		o.line = newLine(p, stream)
		if err == nil && !p.config.AskAlways {
			o.memo = new(memo)
			o.flats = newLattice(o, slices.Collect(maps.Values(columns)))
		}
		return err
	})
}

func (p *Plugin) sendTable(rows int, columns map[string][]string) (*wire.Loaded, error) {
	stream, err := p.service.Load(p.calls)
	if err != nil {
		return nil, err
	}
	err = stream.Send(&wire.TableChunk{Rows: uint32(rows), Arguments: p.binding.Arguments})
	for _, column := range p.binding.Columns {
		// A column with no cells still has one chunk.
		for cells, more := columns[column.Name], true; more && err == nil; more = len(cells) > 0 {
			end := 0
			for size := 0; end < len(cells) && size < chunkBytes; end++ {
				size += len(cells[end]) + 4
			}
			err = stream.Send(&wire.TableChunk{Column: column.Name, Cells: cells[:end]})
			cells = cells[end:]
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
