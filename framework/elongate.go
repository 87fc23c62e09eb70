package framework

// Elongate returns the matroid whose bases are the spanning sets of o with
// exactly size elements. To span it is to span o and have at least size
// elements. If size is at most the rank of o, the result is o itself. If o has
// fewer than size elements, the error matches [ErrInfeasible].
func Elongate(o Oracle, size int) (Oracle, error) {
	if size > o.Len() {
		return nil, Infeasiblef("every block must have %d units, but there are only %d in all", size, o.Len())
	}
	rank := Rank(o)
	if err := Err(o); err != nil {
		return nil, err
	}
	if size <= rank {
		return o, nil
	}
	return &elongated{base: o, rank: rank, slack: size - rank}, nil
}

// In an elongated matroid a set is independent when at most slack of its
// elements fall outside its greedy basis in base.
type elongated struct {
	base        Oracle
	rank, slack int
}

func (e *elongated) Len() int         { return e.base.Len() }
func (e *elongated) Unwrap() []Oracle { return []Oracle{e.base} }

func (e *elongated) Independent(set []int) bool {
	if len(set) <= e.slack {
		return true
	}
	return len(set) <= e.rank+e.slack && len(set)-RankOf(e.base, set) <= e.slack
}

func (e *elongated) Quotas() (Quotas, bool) {
	quotas, ok := QuotasOf(e.base)
	quotas.Free += e.slack
	return quotas, ok
}

func (e *elongated) GreedyBases(dst, lists *Lists, limit int) {
	NewAsker(e).GreedyBases(dst, lists, limit)
}

// Circuits uses two facts. While the slack lasts, nothing is dependent. Once it
// is used up, an element that base spans can replace any member that lies on a
// circuit of base together with the set.
func (e *elongated) Circuits(dst *Lists, independent, elements []int) {
	asker := NewAsker(e.base)
	basis := asker.Greedy(nil, independent, e.rank)
	if len(independent)-len(basis) < e.slack {
		for range elements {
			dst.End()
		}
		return
	}
	position := make(map[int]int, len(independent))
	var outside []int
	rest := basis
	for i, member := range independent {
		position[member] = i
		if len(rest) > 0 && rest[0] == member {
			rest = rest[1:]
		} else {
			outside = append(outside, member)
		}
	}
	var circuits Lists
	asker.Circuits(&circuits, basis, append(outside, elements...))
	always, replaceable := make([]bool, len(independent)), make([]bool, len(independent))
	for i := range outside {
		for _, member := range circuits.At(i) {
			always[position[member]] = true
		}
	}
	for i, element := range elements {
		if circuit := circuits.At(len(outside) + i); len(circuit) > 0 {
			copy(replaceable, always)
			for _, member := range circuit[:len(circuit)-1] {
				replaceable[position[member]] = true
			}
			for at, member := range independent {
				if replaceable[at] {
					dst.Items = append(dst.Items, member)
				}
			}
			dst.Items = append(dst.Items, element)
		}
		dst.End()
	}
}

// An elongatedAsker keeps an [Asker] of the base between questions.
type elongatedAsker struct {
	*elongated
	base  *Asker
	bases Lists
}

// greedyBases keeps the greedy basis in base, and the first slack elements that
// base turned down.
func (a *elongatedAsker) greedyBases(dst, lists *Lists, limit int) {
	a.bases.Reset()
	a.base.GreedyBases(&a.bases, lists, min(limit, a.rank))
	for i := range lists.Len() {
		basis, slack, room := a.bases.At(i), a.slack, limit
		for _, element := range lists.At(i) {
			if room <= 0 || slack == 0 && len(basis) == 0 {
				break
			}
			switch {
			case len(basis) > 0 && basis[0] == element:
				basis = basis[1:]
			case slack > 0:
				slack--
			default:
				continue
			}
			dst.Items = append(dst.Items, element)
			room--
		}
		dst.End()
	}
}
