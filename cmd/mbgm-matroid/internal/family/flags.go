package family

import (
	"cmp"

	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
)

// Flags are the constraint flags of one command.
type Flags struct {
	families []*registered
	chosen   []*use // in the order typed
	copies   int
	copying  *pflag.Flag
}

// A registered family has flags on the command, which may be typed several times.
type registered struct {
	entry
	// current is the use that options go to: the last that was chosen, or before any
	// is, the first.
	current *use
}

// A use is one choice of a family, with its own values of the family's flags.
type use struct {
	family
	flags     *pflag.FlagSet
	chooser   *pflag.Flag
	takesFile bool
	typed     []string // each flag with its value, in order
}

func (e entry) newUse() *use {
	u := &use{family: e.fresh(), flags: pflag.NewFlagSet("", pflag.ContinueOnError), takesFile: e.takesFile}
	u.flags.SortFlags = false
	u.addFlags(u.flags)
	u.chooser = u.flags.Lookup(e.name)
	return u
}

// AddFlags declares the flags of every family, and --copies.
func AddFlags(flags *pflag.FlagSet) *Flags {
	f := &Flags{}
	for _, e := range registry() {
		if e.fresh == nil {
			continue
		}
		first := e.newUse()
		r := &registered{e, first}
		first.flags.VisitAll(func(own *pflag.Flag) {
			flag := *own
			flag.Value = &router{f, r, own.Name}
			if flag.DefValue == "[]" || flag.DefValue == "0s" {
				flag.DefValue = "" // pflag hides these only for its own types
			}
			flags.AddFlag(&flag)
		})
		f.families = append(f.families, r)
	}
	flags.IntVar(&f.copies, "copies", 1, "every block meets each matroid's constraint `K` times over, with different units")
	f.copying = flags.Lookup("copies")
	return f
}

// A router is the value of a family's flag on the command. It passes what is typed
// to the family's current use, and starts a new use when the family is chosen again.
type router struct {
	all    *Flags
	family *registered
	name   string
}

func (r *router) flag() *pflag.Flag { return r.family.current.flags.Lookup(r.name) }
func (r *router) Type() string      { return r.flag().Value.Type() }
func (r *router) String() string    { return r.flag().Value.String() }

func (r *router) Set(text string) error {
	if r.name == r.family.name {
		switch list, ok := r.family.current.family.(continuer); {
		case !r.flag().Changed:
			r.all.chosen = append(r.all.chosen, r.family.current)
		case !ok || !list.continues(text):
			r.family.current = r.family.newUse()
			r.all.chosen = append(r.all.chosen, r.family.current)
		}
	}
	r.flag().Changed = true
	r.family.current.typed = append(r.family.current.typed, r.name+"="+text)
	return r.flag().Value.Set(text)
}

// Chosen reports whether any family was chosen.
func (f *Flags) Chosen() bool { return len(f.chosen) > 0 }

// Treatment returns the request for the column of the first --treatment, if that
// was given. It is one of [Constraint.Requests].
func (f *Flags) Treatment() (table.Request, bool) {
	for _, u := range f.chosen {
		if t, ok := u.family.(*treatmentFamily); ok {
			return label(t.column.text), true
		}
	}
	return table.Request{}, false
}

// ColumnFlags names the flags that take columns of the table.
func (f *Flags) ColumnFlags() (names []string) {
	for _, r := range f.families {
		if !r.takesFile {
			names = append(names, r.name)
		}
	}
	return names
}

// Files returns the paths of the files that the chosen families read.
func (f *Flags) Files() (paths []string) {
	for _, u := range f.chosen {
		if u.takesFile {
			paths = append(paths, u.chooser.Value.String())
		}
	}
	return paths
}

// check refuses options that belong to no chosen family.
func (f *Flags) check() (err error) {
	for _, r := range f.families {
		r.current.flags.VisitAll(func(option *pflag.Flag) {
			if option.Changed && !r.current.chooser.Changed {
				err = cmp.Or(err, usage.Errorf("--%s works only with --%s", option.Name, r.name))
			}
		})
	}
	switch {
	case f.copies < 1 || f.copies > largestCount:
		return usage.Errorf("--copies must be from 1 to %d, not %d", largestCount, f.copies)
	case !f.Chosen() && f.copying.Changed:
		return usage.Errorf("--copies needs a family to copy, such as --treatment: for size alone, raise --min-size")
	}
	return err
}
