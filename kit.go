// Package mbgm carries the source of the Go plugin kit, so that the command
// `plugin new` works wherever the program was installed from.
//
// The library is in the packages below this one. Start with solve to split a
// population into blocks, with framework to define a matroid, and with plugins
// to serve one to the command.
package mbgm

import (
	"embed"
	"io/fs"
)

//go:embed LICENSE go.mod go.sum framework oracles plugins/*.go plugins/internal/wire
var kit embed.FS

// KitSource returns the part of this module that a plugin builds on: the kit, the
// framework and the built-in oracles.
func KitSource() fs.FS { return kit }
