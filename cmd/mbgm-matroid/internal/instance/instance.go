// Package instance reads a matroid intersection problem from JSON, in the format
// of docs/intersect.md, and writes its answer.
//
// [Read] checks the text and its limits and runs nothing. [Instance.Build] then
// makes the oracles, which may take time and start plugins.
package instance

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/host"
)

// FormatVersion is the version of the format, which an instance may state.
const FormatVersion = 1

// The limits of an instance. Each copy in a union counts as a matroid.
const (
	MaxBytes    = 32 << 20
	MaxElements = 1_000_000  // of one matroid, and the entries of any list
	MaxDepth    = 8          // of matroids within matroids
	MaxMatroids = 1000       // in all
	MaxSize     = 10_000_000 // the elements of all matroids, and the entries of their vectors
	MaxPlugins  = 8
)

// An Instance is two matroids on the same elements.
type Instance struct {
	Elements int
	Weights  *Weights // nil if the instance has none
	Plugins  []string // the programs that Build would run, as the instance names them

	first, second recipe
}

// Read parses an instance. A fault in the text is an [*Error].
func Read(r io.Reader) (*Instance, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > MaxBytes {
		return nil, &Error{Path: "$", Err: fmt.Errorf("larger than the limit of %d MiB", MaxBytes>>20)}
	}
	root, err := parseJSON(data)
	if err != nil {
		return nil, err
	}
	o, err := root.object()
	if err != nil {
		return nil, err
	}
	if version := o.field("format_version"); version.raw != nil {
		if _, err := version.integer(FormatVersion, FormatVersion); err != nil {
			return nil, version.want(fmt.Sprintf("%d, the format that this program reads", FormatVersion))
		}
	}
	if err := o.only("elements", "first", "second", "weights", "format_version"); err != nil {
		return nil, err
	}
	in, p := &Instance{}, &parser{}
	if in.Elements, err = o.field("elements").integer(0, MaxElements); err != nil {
		return nil, err
	}
	if in.first, _, err = p.matroid(o.field("first"), in.Elements); err != nil {
		return nil, err
	}
	if in.second, _, err = p.matroid(o.field("second"), in.Elements); err != nil {
		return nil, err
	}
	if o.has("weights") {
		if in.Weights, err = readWeights(o.field("weights"), in.Elements); err != nil {
			return nil, err
		}
	}
	in.Plugins = p.plugins
	return in, nil
}

// Matroids are the oracles of an instance.
type Matroids struct {
	First, Second framework.Oracle
	plugins       []*host.Plugin
}

// Close ends the plugins.
func (m *Matroids) Close() {
	for _, plugin := range m.plugins {
		plugin.Close()
	}
}

// Build makes the oracles, and starts each of Plugins with start, which gets the
// path, arguments and checksum that the instance gives. Unless Build fails, the
// caller must close the result.
func (in *Instance) Build(ctx context.Context, start func(context.Context, host.Config) (*host.Plugin, error)) (*Matroids, error) {
	m := &Matroids{}
	b := &builder{err: ctx.Err, start: func(config host.Config) (*host.Plugin, error) {
		plugin, err := start(ctx, config)
		if err == nil {
			m.plugins = append(m.plugins, plugin)
		}
		return plugin, err
	}}
	var err error
	if m.First, err = in.first(b); err == nil {
		m.Second, err = in.second(b)
	}
	if err != nil {
		m.Close()
		return nil, err
	}
	return m, nil
}

// A recipe makes a matroid that has been read.
type recipe func(*builder) (framework.Oracle, error)

type builder struct {
	err   func() error // the reason to stop, if any
	start func(host.Config) (*host.Plugin, error)
}

// A kind is a type of matroid: its fields, and how to read one with n elements.
type kind struct {
	fields []string
	read   func(p *parser, o *object, n int) (recipe, error)
}

func kinds() map[string]kind {
	return map[string]kind{
		"bases":       {[]string{"bases"}, (*parser).bases},
		"graphic":     {[]string{"edges"}, (*parser).graphic},
		"laminar":     {[]string{"groups", "parents", "capacity"}, (*parser).laminar},
		"linear":      {[]string{"vectors", "field"}, (*parser).linear},
		"partition":   {[]string{"parts", "capacity"}, (*parser).partition},
		"transversal": {[]string{"roles", "places"}, (*parser).transversal},
		"treatment":   {[]string{"classes", "per_class", "min_size"}, (*parser).treatment},
		"uniform":     {[]string{"rank"}, (*parser).uniform},

		"contraction": {[]string{"of", "contract"}, (*parser).contraction},
		"direct_sum":  {[]string{"of"}, (*parser).directSum},
		"dual":        {[]string{"of"}, (*parser).dual},
		"elongation":  {[]string{"of", "rank"}, (*parser).elongation},
		"restriction": {[]string{"of", "keep"}, (*parser).restriction},
		"truncation":  {[]string{"of", "rank"}, (*parser).truncation},
		"union":       {[]string{"of", "copies"}, (*parser).union},

		"plugin": {[]string{"path", "args", "columns", "sha256"}, (*parser).plugin},
	}
}

// A parser holds what an instance has used of its limits.
type parser struct {
	depth, matroids, size int
	plugins               []string
}

// spend counts matroids and size against the limits.
func (p *parser) spend(v *value, matroids, size int64) error {
	if matroids > int64(MaxMatroids-p.matroids) {
		return v.errorf("the instance has more than the limit of %d matroids, counting copies", MaxMatroids)
	}
	if size > int64(MaxSize-p.size) {
		return v.errorf("the instance's matroids have more than the limit of %d elements and vector entries in all", MaxSize)
	}
	p.matroids, p.size = p.matroids+int(matroids), p.size+int(size)
	return nil
}

// stated stands for the number of elements of a matroid that must state it.
const stated = -1

// matroid reads a matroid with n elements, and returns that number too.
func (p *parser) matroid(v *value, n int) (recipe, int, error) {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > MaxDepth {
		return nil, 0, v.errorf("matroids are nested deeper than the limit of %d", MaxDepth)
	}
	o, err := v.object()
	if err != nil {
		return nil, 0, err
	}
	name, _ := o.field("type").text()
	kind, ok := kinds()[name]
	if !ok {
		return nil, 0, o.field("type").want("one of " + strings.Join(slices.Sorted(maps.Keys(kinds())), ", "))
	}
	if err := o.only(append(kind.fields, "type", "elements")...); err != nil {
		return nil, 0, err
	}
	if n == stated || o.has("elements") {
		own, err := o.field("elements").integer(0, MaxElements)
		if err != nil {
			return nil, 0, err
		}
		if n != stated && own != n {
			return nil, 0, o.field("elements").want(fmt.Sprintf("%d, the number of elements around it", n))
		}
		n = own
	}
	if err := p.spend(v, 1, int64(n)); err != nil {
		return nil, 0, err
	}
	build, err := kind.read(p, o, n)
	return located(v.path(), build), n, err
}

// located makes the errors of build name path, unless they name one within it.
func located(path string, build recipe) recipe {
	return func(b *builder) (framework.Oracle, error) {
		if err := b.err(); err != nil {
			return nil, err
		}
		o, err := build(b)
		if _, within := errors.AsType[*Error](err); err != nil && !within {
			// The cause is kept as text: an instance asks for no partition, so it must
			// not match framework.ErrInfeasible.
			return nil, &Error{Path: path, Err: errors.New(err.Error())}
		}
		return o, err
	}
}
