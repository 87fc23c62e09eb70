package family

import (
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/instance"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/uniform"
)

// readUniform reads the matroid from JSON. On the command line it is --min-size.
func readUniform(o instance.Fields, n int) (instance.Recipe, error) {
	rank, err := o.Field("rank").Integer(0, n)
	return func() (framework.Oracle, error) { return uniform.New(n, rank) }, err
}
