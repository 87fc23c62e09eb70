package learn

// mostClasses is the most parallel classes that the host looks for. A row costs a
// question for each class that it is tried against, and with more classes that is
// more than the solver would ask about it.
const mostClasses = 32

// parallelClasses gives kinds to the rows of a plugin that has no columns to compare,
// such as a function in a notebook. Rows are of one kind if they are parallel, or
// are all loops. It gives up with nil as soon as the classes look to be many.
func parallelClasses(p Plugin) []int32 {
	const firstBatch = 16 // rows: few enough to try every pair where no two are parallel
	kinds := make([]int32, p.Len())
	var firsts []int // the first row found of each kind
	for start := 0; start < p.Len(); start = max(firstBatch, 2*start) {
		end := min(max(firstBatch, 2*start), p.Len())
		var left []int
		for row := start; row < end; row++ {
			left = append(left, row)
		}
		isPoint := p.TestAll(len(left), func(dst []int, i int) []int { return append(dst, start+i) })
		for kind := 0; len(left) > 0; kind++ {
			if kind == len(firsts) {
				firsts = append(firsts, left[0])
				kinds[left[0]], left = int32(kind), left[1:]
			}
			if len(firsts) > mostClasses || len(firsts) >= end || p.Err() != nil {
				return nil
			}
			first, tried := firsts[kind], left
			firstIsPoint := p.Independent([]int{first})
			apart := p.TestAll(len(tried), func(dst []int, i int) []int { return append(dst, first, tried[i]) })
			left = nil
			for i, row := range tried {
				if apart[i] || isPoint[row-start] != firstIsPoint {
					left = append(left, row)
				} else {
					kinds[row] = int32(kind)
				}
			}
		}
	}
	return kinds
}
