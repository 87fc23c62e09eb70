package intersect

import (
	"context"
	"errors"
	"fmt"

	"github.com/mbgm/mbgm-matroid/framework"
)

// ErrNotMatroid is returned when an oracle contradicts the matroid axioms or its
// own earlier answers. Not every such oracle is caught, but every run ends.
var ErrNotMatroid = framework.ErrNotMatroid

// ErrCertificate matches every error that says that a result does not check.
var ErrCertificate = errors.New("the certificate does not hold")

func refuted(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrCertificate, fmt.Sprintf(format, args...))
}

// blame returns the failure of one of the oracles, if there is one, and
// otherwise err. A failed oracle calls everything dependent, so whatever was
// concluded from its answers is void.
func blame(err error, oracles ...framework.Oracle) error {
	for _, o := range oracles {
		if failure := framework.Err(o); failure != nil {
			return failure
		}
	}
	return err
}

// interrupted returns the reason to stop work, if there is one.
func interrupted(ctx context.Context, oracles ...framework.Oracle) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return blame(nil, oracles...)
}

func sameGround(first, second framework.Oracle) error {
	if first.Len() != second.Len() {
		return fmt.Errorf("the first matroid has %d elements and the second has %d, but they must have the same",
			first.Len(), second.Len())
	}
	return nil
}
