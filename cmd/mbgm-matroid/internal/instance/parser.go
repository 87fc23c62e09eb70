package instance

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/framework"
)

// A recipe makes a matroid that has been read.
type recipe func(*builder) (framework.Oracle, error)

type builder struct {
	ctx    context.Context
	launch Launch
	built  *Matroids // keeps the plugins that have started
}

// A Family is a type of matroid that is not made from others.
type Family struct {
	Type   string
	Fields []string
	// Read checks the fields of a matroid with n elements. It should do no long work,
	// which is the recipe's.
	Read func(o Fields, n int) (Recipe, error)
}

// A Recipe makes the matroid of a [Family] that has been read.
type Recipe func() (framework.Oracle, error)

// Fields are those of one matroid of a [Family].
type Fields struct {
	*Object
	parser *parser
}

// Spend counts a field's entries, beyond one an element, against [MaxSize].
func (o Fields) Spend(field string, entries int64) error {
	return o.parser.spend(o.Field(field), 0, entries)
}

// A kind is a type of matroid: its fields, and how to read one with n elements.
type kind struct {
	fields []string
	read   func(p *parser, o *Object, n int) (recipe, error)
}

func newParser(families []Family) *parser {
	kinds := map[string]kind{
		"contraction": {[]string{"of", "contract"}, (*parser).contraction},
		"direct_sum":  {[]string{"of"}, (*parser).directSum},
		"dual":        {[]string{"of"}, (*parser).dual},
		"elongation":  {[]string{"of", "rank"}, (*parser).elongation},
		"restriction": {[]string{"of", "keep"}, (*parser).restriction},
		"truncation":  {[]string{"of", "rank"}, (*parser).truncation},
		"union":       {[]string{"of", "copies"}, (*parser).union},

		"plugin": {[]string{"path", "args", "columns", "sha256"}, (*parser).plugin},
	}
	for _, family := range families {
		kinds[family.Type] = kind{family.Fields, func(p *parser, o *Object, n int) (recipe, error) {
			build, err := family.Read(Fields{o, p}, n)
			return func(*builder) (framework.Oracle, error) { return build() }, err
		}}
	}
	return &parser{kinds: kinds}
}

// Types lists every type of matroid that can be read, in order.
func Types(families []Family) []string {
	return slices.Sorted(maps.Keys(newParser(families).kinds))
}

// A parser reads matroids, and counts what an instance has used of its limits.
type parser struct {
	kinds                 map[string]kind
	depth, matroids, size int
	plugins               []string
}

// spend counts matroids and size against the limits.
func (p *parser) spend(v *Value, matroids, size int64) error {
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
func (p *parser) matroid(v *Value, n int) (recipe, int, error) {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > MaxDepth {
		return nil, 0, v.errorf("matroids are nested deeper than the limit of %d", MaxDepth)
	}
	o, err := v.object()
	if err != nil {
		return nil, 0, err
	}
	name, _ := o.Field("type").Text()
	kind, ok := p.kinds[name]
	if !ok {
		return nil, 0, o.Field("type").Want("one of " + strings.Join(slices.Sorted(maps.Keys(p.kinds)), ", "))
	}
	if err := o.only(slices.Concat(kind.fields, []string{"type", "elements"})...); err != nil {
		return nil, 0, err
	}
	if n == stated || o.Has("elements") {
		own, err := o.Field("elements").Integer(0, MaxElements)
		if err != nil {
			return nil, 0, err
		}
		if n != stated && own != n {
			return nil, 0, o.Field("elements").Want(fmt.Sprintf("%d, the number of elements around it", n))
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
		if err := b.ctx.Err(); err != nil {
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
