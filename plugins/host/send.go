package host

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// chunkBytes ends a chunk of the table. One more cell still fits in the 4 MiB
// that a gRPC server takes by default, unless the cell has megabytes itself.
const chunkBytes = 512 << 10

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
	err = stream.Send(&wire.TableChunk{Rows: uint32(t.rows), Arguments: p.binding.Arguments, Rule: p.IsRule(), Ceiling: p.IsCeiling()})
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
