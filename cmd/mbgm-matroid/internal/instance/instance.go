// Package instance reads one matroid or two from JSON, in the format of
// docs/intersect.md, and answers questions about them.
//
// [Read] checks the text and its limits and runs nothing. [Instance.Build] then
// makes the oracles, which may take time and start plugins.
package instance

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/plugincheck"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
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

// An Instance is one matroid, or two on the same elements.
type Instance struct {
	Elements int
	Weights  *Weights // nil if the instance has none
	Plugins  []string // the programs that Build would run, in quotation marks

	first, second recipe // second is nil for one matroid
}

// Single reports whether the instance is one matroid.
func (in *Instance) Single() bool { return in.second == nil }

// Read parses an instance, whose matroids are made from families. A fault in the
// text is an [*Error].
func Read(r io.Reader, families []Family) (*Instance, error) {
	o, err := readObject(r)
	if err != nil {
		return nil, err
	}
	return newParser(families).instance(o)
}

// ReadMatroid parses one matroid on n elements: its object alone, or an instance
// that holds it.
func ReadMatroid(r io.Reader, families []Family, n int) (*Instance, error) {
	o, err := readObject(r)
	if err != nil {
		return nil, err
	}
	p := newParser(families)
	if o.Has("first") {
		return nil, o.errorf(`want one matroid, but found the "first" of two: give each a file of its own`)
	}
	if !o.Has("matroid") {
		first, _, err := p.matroid(o.Value, n)
		return &Instance{Elements: n, Plugins: p.plugins, first: first}, err
	}
	if _, err := o.Field("elements").Integer(n, n); err != nil {
		return nil, o.Field("elements").Want(fmt.Sprintf("%d, one for each row of the table", n))
	}
	return p.instance(o)
}

func (p *parser) instance(o *Object) (_ *Instance, err error) {
	if version := o.Field("format_version"); version.raw != nil {
		if _, err := version.Integer(FormatVersion, FormatVersion); err != nil {
			return nil, version.Want(fmt.Sprintf("%d, the format that this program reads", FormatVersion))
		}
	}
	names := []string{"first", "second"}
	if o.Has("matroid") || o.Has("type") {
		names = []string{"matroid"}
	}
	if err := o.only(slices.Concat([]string{"elements"}, names, []string{"weights", "format_version"})...); err != nil {
		return nil, err
	}
	in := &Instance{}
	if in.Elements, err = o.Field("elements").Integer(0, MaxElements); err != nil {
		return nil, err
	}
	if in.first, _, err = p.matroid(o.Field(names[0]), in.Elements); err != nil {
		return nil, err
	}
	if len(names) == 2 {
		if in.second, _, err = p.matroid(o.Field(names[1]), in.Elements); err != nil {
			return nil, err
		}
	}
	if o.Has("weights") {
		if in.Weights, err = readWeights(o.Field("weights"), in.Elements); err != nil {
			return nil, err
		}
	}
	in.Plugins = p.plugins
	return in, nil
}

// Matroids are the oracles of an instance.
type Matroids struct {
	First, Second framework.Oracle       // Second is nil for one matroid
	Subjects      []*plugincheck.Subject // the plugins among them
	plugins       []*host.Plugin
}

// Close ends the plugins.
func (m *Matroids) Close() {
	for _, plugin := range m.plugins {
		plugin.Close()
	}
}

// Build makes the oracles, and starts each of Plugins. Unless it fails, the caller
// must close the result.
func (in *Instance) Build(ctx context.Context, launch Launch) (*Matroids, error) {
	if len(in.Plugins) > 0 && !launch.Allow {
		return nil, usage.Errorf("the instance would run %s with your rights: if you trust it, add --allow-plugins", strings.Join(in.Plugins, " and "))
	}
	m := &Matroids{}
	b := &builder{ctx: ctx, launch: launch, built: m}
	var err error
	if m.First, err = in.first(b); err == nil && !in.Single() {
		m.Second, err = in.second(b)
	}
	for _, plugin := range m.Subjects {
		if err == nil && !launch.SkipCheck {
			err = plugincheck.Quick(ctx, plugin)
		}
	}
	if err != nil {
		m.Close()
		return nil, err
	}
	return m, nil
}
