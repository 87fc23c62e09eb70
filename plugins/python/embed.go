// Package python carries the source of the Python kit, mbgm_matroid, so that the
// host can run a Python plugin where the kit is not installed.
package python

import (
	"embed"
	"io/fs"
)

//go:embed mbgm_matroid/*.py mbgm_matroid/py.typed
var kit embed.FS

// Kit returns a tree whose one folder is the Python package mbgm_matroid.
func Kit() fs.FS { return kit }
