package family

import (
	"errors"
	"fmt"
	"strings"

	"github.com/mbgm/mbgm-matroid/framework"
)

// BlameOurselves rewords an error of a run that had no plugin. The built-in families
// keep their contracts, so an error that accuses a constraint shows a bug in this
// program. Any other error stays as it is.
func BlameOurselves(err error) error {
	for _, accusation := range []error{framework.ErrNotMatroid, framework.ErrNotRule, framework.ErrNotCeiling} {
		if errors.Is(err, accusation) {
			return fmt.Errorf("%s\nEvery constraint here is built in, so this is a bug in mbgm-matroid, and no fault of your input. "+
				"Please report it with your command and the output of --version",
				strings.Replace(err.Error(), accusation.Error(), "the result failed our own check", 1))
		}
	}
	return err
}
