package core

// Lists is a batch of lists of units, laid out as in [framework.Lists].
type Lists struct {
	Units []int32
	Ends  []int
}

// Len returns the number of lists.
func (l *Lists) Len() int { return len(l.Ends) }

// At returns list i.
func (l *Lists) At(i int) []int32 {
	if i == 0 {
		return l.Units[:l.Ends[0]]
	}
	return l.Units[l.Ends[i-1]:l.Ends[i]]
}

// End makes a list of the units appended since the last one.
func (l *Lists) End() { l.Ends = append(l.Ends, len(l.Units)) }

// Reset removes every list.
func (l *Lists) Reset() { l.Units, l.Ends = l.Units[:0], l.Ends[:0] }
