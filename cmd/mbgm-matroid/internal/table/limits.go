package table

// The limits that docs/input.md states.
const (
	maxCell        = 4 << 20  // bytes
	maxRecord      = 32 << 20 // bytes
	maxColumns     = 100_000
	maxMatrix      = 20_000   // rows
	maxSpool       = 64 << 30 // bytes from a pipe, or after unpacking
	maxWorkbook    = 2 << 30  // bytes after unpacking, all of which are held in memory
	freelyUnpacked = 256 << 20
	maxExpansion   = 200 // of a packed file that gives more than freelyUnpacked
)

// unpackLimit returns how many bytes a packed file of the given size may give.
func unpackLimit(packed int64) int64 {
	return min(maxSpool, max(freelyUnpacked, maxExpansion*packed))
}
