package framework

// Lists is a batch of lists in two flat slices, so that it can be refilled with
// no allocation. The zero value holds no lists.
type Lists struct {
	Items []int // the lists, end to end
	Ends  []int // where in Items each list ends
}

// Len returns the number of lists.
func (l *Lists) Len() int { return len(l.Ends) }

// At returns list i. It shares memory with l.
func (l *Lists) At(i int) []int {
	start := 0
	if i > 0 {
		start = l.Ends[i-1]
	}
	return l.Items[start:l.Ends[i]:l.Ends[i]]
}

// Append adds a copy of list.
func (l *Lists) Append(list []int) {
	l.Items = append(l.Items, list...)
	l.End()
}

// End makes a list of all that was appended to Items since the last list.
func (l *Lists) End() { l.Ends = append(l.Ends, len(l.Items)) }

// Reset removes every list and keeps the memory.
func (l *Lists) Reset() { l.Items, l.Ends = l.Items[:0], l.Ends[:0] }
