package host

import (
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/host/internal/cache"
	"github.com/mbgm/mbgm-matroid/plugins/host/internal/learn"
)

// infer sets up the ways in which o answers questions itself.
func (o *Oracle) infer(columns [][]string) {
	kinds, flats := learn.Infer(teacher{o}, columns, o.plugin.InterchangeableRows())
	o.learns = flats != nil
	if !o.plugin.config.AskAlways {
		o.cache, o.rank, o.flats = cache.New(o.rows, kinds), new(lazyRank), flats
	}
}

// A teacher is an oracle as a [learn.Plugin]. Its answers all come from the plugin.
type teacher struct{ *Oracle }

func (t teacher) Room() int         { return t.queue.room() }
func (t teacher) RoundTrips() int64 { return t.Traffic().RoundTrips }

func (t teacher) AskGreedy(dst, lists *framework.Lists, limit int) { t.askGreedy(dst, lists, limit) }

func (t teacher) TestAll(count int, set func(dst []int, i int) []int) []bool {
	return t.testAll(count, set)
}
