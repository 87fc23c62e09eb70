package framework

import "slices"

// A unionSet is an independent set of a union, kept split into one share for
// each matroid. It grows by Edmonds' matroid partition (Minimum partition of a
// matroid into independent subsets, 1965): an element that no share accepts
// takes the place of a member, which takes the place of another, along a
// shortest chain that ends in a share with room.
//
// A search that fails has reached members which span one another in every share.
// They are stuck for good, so later searches pass them by, and an element that
// they span in every share is turned down with no search. With k matroids, an
// element thus costs at most 2k calls of a [Set], except for one search for each
// member that needed a chain and at most one more for each that gets stuck.
type unionSet struct {
	shares  []share
	members []unionMember
	reached []int // the members that the last search reached, its newcomer first

	asked, askers []int // scratch: elements, and the members that they are
	circuits      Lists
}

const nowhere = -1

type unionMember struct {
	element int
	share   int  // or nowhere, for the newcomer of a search
	from    int  // the member that would take its place
	closed  bool // to the search: reached already, or stuck
}

type share struct {
	asker             *Asker
	members, elements []int
	set               Set // of elements
	stuck             Set // of the stuck ones
	changed           bool
}

func (s *unionSet) Accepts(e int) bool {
	for i := range s.shares {
		if s.shares[i].set.Accepts(e) {
			return true
		}
	}
	last, _ := s.findChain(e)
	if last != nowhere {
		s.forget()
	}
	return last != nowhere
}

func (s *unionSet) Add(e int) bool {
	for i := range s.shares {
		if s.shares[i].set.Add(e) {
			s.members = append(s.members, unionMember{element: e})
			s.place(len(s.members)-1, i)
			return true
		}
	}
	last, room := s.findChain(e)
	if last == nowhere {
		return false
	}
	for m := last; m != nowhere; m = s.members[m].from {
		left := s.members[m].share
		if left != nowhere {
			old := &s.shares[left]
			at := slices.Index(old.members, m)
			old.members, old.elements = slices.Delete(old.members, at, at+1), slices.Delete(old.elements, at, at+1)
		}
		s.place(m, room)
		s.shares[room].changed, room = true, left
	}
	for i := range s.shares {
		if share := &s.shares[i]; share.changed {
			share.changed = false
			share.set.Reset()
			for _, element := range share.elements {
				share.set.Add(element)
			}
		}
	}
	s.reopen()
	return true
}

func (s *unionSet) Reset() {
	s.members = s.members[:0]
	for i := range s.shares {
		share := &s.shares[i]
		share.members, share.elements = share.members[:0], share.elements[:0]
		share.set.Reset()
		share.stuck.Reset()
	}
}

func (s *unionSet) place(m, in int) {
	share := &s.shares[in]
	share.members, share.elements = append(share.members, m), append(share.elements, s.members[m].element)
	s.members[m].share = in
}

// findChain is search, but learns from failure, and then leaves no newcomer.
func (s *unionSet) findChain(e int) (last, room int) {
	hopeful := false
	for i := 0; i < len(s.shares) && !hopeful; i++ {
		hopeful = s.shares[i].stuck.Accepts(e)
	}
	if !hopeful {
		return nowhere, nowhere
	}
	last, room = s.search(e)
	if last == nowhere {
		for _, m := range s.reached[1:] {
			s.shares[s.members[m].share].stuck.Add(s.members[m].element)
		}
		s.members = s.members[:len(s.members)-1]
	}
	return last, room
}

// search makes e the last member, in no share, and looks breadth first for a
// chain from it. It returns the chain's last member and the share that has room
// for that one, or nowhere.
func (s *unionSet) search(e int) (last, room int) {
	s.members = append(s.members, unionMember{element: e, share: nowhere, from: nowhere, closed: true})
	s.reached = append(s.reached[:0], len(s.members)-1)
	for done := 0; done < len(s.reached); {
		layer := s.reached[done:]
		done = len(s.reached)
		for _, m := range layer {
			for i := range s.shares {
				if i != s.members[m].share && s.shares[i].set.Accepts(s.members[m].element) {
					return m, i
				}
			}
		}
		for i := range s.shares {
			s.displace(layer, i)
		}
	}
	return nowhere, nowhere
}

// displace reaches the members of share in that those of layer can replace.
func (s *unionSet) displace(layer []int, in int) {
	s.asked, s.askers = s.asked[:0], s.askers[:0]
	for _, m := range layer {
		if s.members[m].share != in {
			s.asked, s.askers = append(s.asked, s.members[m].element), append(s.askers, m)
		}
	}
	if len(s.asked) == 0 {
		return
	}
	share := &s.shares[in]
	s.circuits.Reset()
	share.asker.Circuits(&s.circuits, share.elements, s.asked)
	for i, from := range s.askers {
		eachKept(share.elements, s.circuits.At(i), func(at int) {
			if m := share.members[at]; !s.members[m].closed {
				s.members[m].closed, s.members[m].from = true, from
				s.reached = append(s.reached, m)
			}
		})
	}
}

// reopen lets later searches reach what the last one did.
func (s *unionSet) reopen() {
	for _, m := range s.reached {
		s.members[m].closed = false
	}
}

// forget undoes the last search.
func (s *unionSet) forget() {
	s.reopen()
	s.members = s.members[:len(s.members)-1]
}
