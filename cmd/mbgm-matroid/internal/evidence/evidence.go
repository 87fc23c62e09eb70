// Package evidence attaches to an error the rows that it is about, so that a
// program which runs the command need not read them out of the message.
package evidence

import "errors"

// A Set is some rows of the table, counted from 1, under the name that the message
// has for them.
type Set struct {
	Name string `json:"name"`
	Rows []int  `json:"rows"`
}

// With returns an error that reads and unwraps as err, and carries sets.
func With(err error, sets ...Set) error { return &withSets{err, sets} }

// Of returns the sets that err carries, if any.
func Of(err error) []Set {
	if found, ok := errors.AsType[*withSets](err); ok {
		return found.sets
	}
	return nil
}

type withSets struct {
	error
	sets []Set
}

func (e *withSets) Unwrap() error { return e.error }
