package instance

import (
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/host"
)

func (p *parser) plugin(o *object, n int) (_ recipe, err error) {
	if len(p.plugins) == MaxPlugins {
		return nil, o.errorf("the instance has more than the limit of %d plugins", MaxPlugins)
	}
	var config host.Config
	if config.Path, err = o.field("path").text(); err != nil || config.Path == "" {
		return nil, o.field("path").want("the plugin's path")
	}
	p.plugins = append(p.plugins, config.Path)
	if o.has("sha256") {
		if config.SHA256, err = o.field("sha256").text(); err != nil || config.SHA256 == "" {
			return nil, o.field("sha256").want("a checksum in hexadecimal")
		}
	}
	if config.Args, err = optionalMap(o.field("args"), (*value).cell); err != nil {
		return nil, err
	}
	columns, err := optionalMap(o.field("columns"), func(v *value) ([]string, error) { return list(v, n, (*value).cell) })
	return func(b *builder) (framework.Oracle, error) {
		plugin, err := b.start(config)
		if err != nil {
			return nil, err
		}
		for _, name := range plugin.Columns() {
			if columns[name] == nil {
				return nil, o.field("columns").errorf("the plugin %s needs the column %q", config.Path, name)
			}
		}
		return plugin.Load(n, columns)
	}, err
}

// optionalMap reads an object that may be missing, each field with read.
func optionalMap[T any](v *value, read func(*value) (T, error)) (map[string]T, error) {
	if v.raw == nil {
		return map[string]T{}, nil
	}
	o, err := v.object()
	if err != nil {
		return nil, err
	}
	fields := make(map[string]T, len(o.keys))
	for _, key := range o.keys {
		if fields[key], err = read(o.field(key)); err != nil {
			return nil, err
		}
	}
	return fields, nil
}
