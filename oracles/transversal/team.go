package transversal

const none = -1

// A team is a set whose members each hold a place. It grows along augmenting
// paths, as in Kuhn's algorithm for bipartite matching.
type team struct {
	oracle  *Oracle
	members []int
	roles   []role
	touched []int32 // the roles that are held or closed
	queue   []int32 // the roles that the last search reached
	clock   uint64  // counts searches
}

type role struct {
	holders []int32 // positions in members
	reached uint64  // the last search that came here
	// That search came by way of roles[from].holders[slot], or from the new
	// element if from is none.
	from, slot int32
	// No path leads from a closed role to a vacancy. Vacancies only get fewer,
	// so none ever will.
	closed bool
}

func (o *Oracle) newTeam() *team { return &team{oracle: o, roles: make([]role, len(o.places))} }

// search returns a role with a vacancy that e can reach by moving members, or
// none.
func (t *team) search(e int) int32 {
	t.clock++
	t.queue = t.queue[:0]
	vacant := t.reach(e, none, 0)
	for i := 0; i < len(t.queue) && vacant == none; i++ {
		r := t.queue[i]
		for slot, holder := range t.roles[r].holders {
			vacant = t.reach(t.members[holder], r, int32(slot))
			if vacant != none {
				break
			}
		}
	}
	return vacant
}

// reach queues the roles of e, and stops at one that has a vacancy.
func (t *team) reach(e int, from, slot int32) int32 {
	for _, r := range t.oracle.rolesOf(e) {
		state := &t.roles[r]
		if state.reached == t.clock || state.closed {
			continue
		}
		state.reached, state.from, state.slot = t.clock, from, slot
		if len(state.holders) < t.oracle.places[r] {
			return r
		}
		t.queue = append(t.queue, r)
	}
	return none
}

// vacancy is search for a growing set, which remembers where it failed. So all
// its failures together read each member's roles once.
func (t *team) vacancy(e int) int32 {
	vacant := t.search(e)
	if vacant == none {
		for _, r := range t.queue {
			t.roles[r].closed = true
		}
		t.touched = append(t.touched, t.queue...)
	}
	return vacant
}

func (t *team) Accepts(e int) bool { return t.vacancy(e) != none }

func (t *team) Add(e int) bool {
	r := t.vacancy(e)
	if r == none {
		return false
	}
	t.touched = append(t.touched, r)
	state := &t.roles[r]
	state.holders = append(state.holders, none)
	place := &state.holders[len(state.holders)-1]
	for state.from != none {
		left := &t.roles[state.from].holders[state.slot]
		*place = *left
		place, state = left, &t.roles[state.from]
	}
	*place = int32(len(t.members))
	t.members = append(t.members, e)
	return true
}

func (t *team) Reset() {
	for _, r := range t.touched {
		state := &t.roles[r]
		state.holders, state.closed = state.holders[:0], false
	}
	t.members, t.touched = t.members[:0], t.touched[:0]
}
