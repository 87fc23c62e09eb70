package source

import "fmt"

// The limits that docs/input.md states, in bytes.
const (
	MaxRow  = 32 << 20
	MaxSize = 64 << 30 // from a pipe, or after unpacking

	freelyUnpacked = 256 << 20
	maxExpansion   = 200 // times, of a packed file that gives more than freelyUnpacked
)

// blockSize is how much is read or written at a time. It fits a core's cache.
const blockSize = 256 << 10

// ErrLongRow is a row past [MaxRow].
var ErrLongRow = fmt.Errorf("a row is longer than the limit of %d MiB: is a quotation mark left open?", MaxRow>>20)

// UnpackLimit returns how many bytes a packed file of the given size may give.
func UnpackLimit(packed int64) int64 {
	return min(MaxSize, max(freelyUnpacked, maxExpansion*packed))
}

// TooLarge is the error for input that unpacks to more than limit.
func TooLarge(limit int64) error {
	return fmt.Errorf("it comes to more than %d MiB, the limit for this input: give the table as a plain CSV file", limit>>20)
}
