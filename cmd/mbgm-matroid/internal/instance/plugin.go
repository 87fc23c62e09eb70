package instance

import (
	"path/filepath"
	"strconv"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/plugincheck"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/host"
)

// A Launch says how to run an instance's plugins.
type Launch struct {
	Allow  bool        // without it, an instance that names a plugin is wrong usage
	Folder string      // where relative paths start
	Shared host.Config // its Python, Timeout and Logger serve every plugin
	// Columns, if not nil, supplies the cells of a plugin that has no "columns".
	Columns func(*host.Plugin) (map[string][]string, error)
	// SkipCheck leaves out the quick test of each plugin against the axioms.
	SkipCheck bool
}

func (b *builder) start(config host.Config) (*host.Plugin, error) {
	if !filepath.IsAbs(config.Path) && !strings.HasPrefix(config.Path, "unix:") {
		config.Path = filepath.Join(b.launch.Folder, config.Path)
	}
	shared := b.launch.Shared
	config.Python, config.Timeout, config.Logger = shared.Python, shared.Timeout, shared.Logger
	plugin, err := host.Start(b.ctx, config)
	if err == nil {
		b.built.plugins = append(b.built.plugins, plugin)
	}
	return plugin, err
}

func (p *parser) plugin(o *Object, n int) (_ recipe, err error) {
	if len(p.plugins) == MaxPlugins {
		return nil, o.errorf("the instance has more than the limit of %d plugins", MaxPlugins)
	}
	var config host.Config
	if config.Path, err = o.Field("path").Text(); err != nil || config.Path == "" {
		return nil, o.Field("path").Want("the plugin's path")
	}
	p.plugins = append(p.plugins, strconv.Quote(config.Path))
	if o.Has("sha256") {
		if config.SHA256, err = o.Field("sha256").Text(); err != nil || config.SHA256 == "" {
			return nil, o.Field("sha256").Want("a checksum in hexadecimal")
		}
	}
	if config.Args, err = optionalMap(o.Field("args"), (*Value).cell); err != nil {
		return nil, err
	}
	columns, err := optionalMap(o.Field("columns"), func(v *Value) ([]string, error) { return List(v, n, (*Value).cell) })
	return func(b *builder) (framework.Oracle, error) {
		plugin, err := b.start(config)
		if err != nil {
			return nil, err
		}
		if !o.Has("columns") && b.launch.Columns != nil {
			if columns, err = b.launch.Columns(plugin); err != nil {
				return nil, err
			}
		}
		for _, name := range plugin.Columns() {
			if columns[name] == nil {
				return nil, o.Field("columns").errorf("the plugin %s needs the column %q", config.Path, name)
			}
			if len(columns[name]) != n {
				return nil, o.Field("columns").errorf("missing: the plugin has %d elements, so the table's %d rows cannot serve", n, len(columns[name]))
			}
		}
		oracle, err := plugin.Load(n, columns)
		b.built.Subjects = append(b.built.Subjects, &plugincheck.Subject{Path: config.Path, Plugin: plugin, Rows: n, Cells: columns, Oracle: oracle})
		return oracle, err
	}, err
}

// optionalMap reads an object that may be missing, each field with read.
func optionalMap[T any](v *Value, read func(*Value) (T, error)) (map[string]T, error) {
	if v.raw == nil {
		return map[string]T{}, nil
	}
	o, err := v.object()
	if err != nil {
		return nil, err
	}
	fields := make(map[string]T, len(o.keys))
	for _, key := range o.keys {
		if fields[key], err = read(o.Field(key)); err != nil {
			return nil, err
		}
	}
	return fields, nil
}
