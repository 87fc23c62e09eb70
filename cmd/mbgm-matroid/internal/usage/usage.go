// Package usage marks the errors that are mistakes on the command line, as
// opposed to faults in the data. The command exits with 2 on them.
package usage

import (
	"errors"
	"fmt"
)

// Err matches, under [errors.Is], every error made by [Errorf].
var Err = errors.New("wrong usage")

// Errorf is [fmt.Errorf] for a mistake on the command line.
func Errorf(format string, args ...any) error { return mistake{fmt.Errorf(format, args...)} }

type mistake struct{ error }

func (m mistake) Unwrap() error      { return m.error }
func (mistake) Is(target error) bool { return target == Err }
