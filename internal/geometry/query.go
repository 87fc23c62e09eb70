package geometry

import "math"

// A Query says which entries of a [Pool] a search wants. The zero value wants
// all that are not [Absent].
type Query struct {
	// Below, if positive, asks for labels less than it.
	Below int32
	// Except, if positive, asks for labels other than it.
	Except int32
	// Allowed, if not nil, says whether the search from unit u may return unit v.
	Allowed func(u, v int32) bool
	// Patience, if positive, makes [Pool.Nearest] approximate: it stops after that
	// much more work once it has found any entry. It never misses the only one.
	Patience int64
	// Work counts the distances computed.
	Work int64

	from          int32
	point         [2]float64 // of from, in the plane
	below, except int32
	radius, limit float64 // limit is a key that no wanted entry's exceeds
	best          int32
	stop          int64 // the Work at which patience ends
}

func (q *Query) start(x *Index, from int32, radius float64) {
	q.from, q.radius, q.limit = from, radius, x.norm.keyAbove(radius)
	q.below, q.except, q.best, q.stop = Absent, -1, -1, math.MaxInt64
	if x.plane {
		q.point = [2]float64(x.point(from))
	}
	if q.Below > 0 {
		q.below = q.Below
	}
	if q.Except > 0 {
		q.except = q.Except
	}
}

// keyAbove returns a key that is at least that of any pair within radius.
func (n Norm) keyAbove(radius float64) float64 {
	switch n {
	case Euclidean:
		return radius * radius * slack
	case Arc: // a chord is no longer than its arc
		chord := radius / earthRadius
		return chord * chord * slack
	default:
		return radius
	}
}

// nodeKey returns a key that is at most that of any wanted entry of a node, or
// NaN, which passes no limit, if it has none.
func (p *Pool) nodeKey(q *Query, at int32) float64 {
	n := &p.nodes[at]
	if n.least >= q.below || n.least == q.except && n.most == q.except {
		return math.NaN()
	}
	q.Work++
	if !p.x.plane {
		return p.x.nearKey(q.from, n.region)
	}
	box := (*[4]float64)(p.x.boxes[4*int(n.region):])
	dx, dy := outside(q.point[0], box[0], box[2]), outside(q.point[1], box[1], box[3])
	return float64(dx*dx) + float64(dy*dy)
}

// outside is [gap] with branches. A pool's searches follow one another closely, so the
// processor predicts them.
func outside(c, lower, upper float64) float64 {
	if c < lower {
		return lower - c
	}
	if c > upper {
		return c - upper
	}
	return 0
}

// wanted returns the key of an entry whose label is wanted, and whether the query
// wants it in every other way too.
func (p *Pool) wanted(q *Query, entry int32) (float64, bool) {
	x, v := p.x, p.Units[entry]
	q.Work++
	var key float64
	if x.plane {
		key = planeKey(x.points, q.from, v)
	} else {
		key = x.key(q.from, v)
	}
	return key, key <= q.limit && x.norm.length(key) <= q.radius && (q.Allowed == nil || q.Allowed(q.from, v))
}

// Nearest returns the wanted entry that is nearest to unit u, and its distance,
// or -1 if none lies within radius.
func (p *Pool) Nearest(q *Query, u int32, radius float64) (entry int32, distance float64) {
	q.start(p.x, u, radius)
	if p.nodeKey(q, 0) <= q.limit {
		p.nearest(q, 0)
	}
	if q.best < 0 {
		return -1, 0
	}
	return q.best, p.x.Distance(u, p.Units[q.best])
}

func (p *Pool) nearest(q *Query, at int32) {
	n := &p.nodes[at]
	if n.second == 0 {
		for entry := n.lo; entry < n.hi; entry++ {
			if label := p.labels[entry]; label >= q.below || label == q.except {
				continue
			}
			if key, ok := p.wanted(q, entry); ok {
				if q.best < 0 && q.Patience > 0 {
					q.stop = q.Work + q.Patience
				}
				q.best, q.limit = entry, math.Nextafter(key, -1)
			}
		}
		return
	}
	near, far := at+1, n.second
	nearKey, farKey := p.nodeKey(q, near), p.nodeKey(q, far)
	if farKey < nearKey || farKey == nearKey && p.Units[p.nodes[far].lo] <= q.from {
		near, far, nearKey, farKey = far, near, farKey, nearKey
	}
	if nearKey <= q.limit {
		p.nearest(q, near)
	}
	if farKey <= q.limit && q.Work < q.stop {
		p.nearest(q, far)
	}
}

// Drain appends to dst the wanted entries within radius of unit u, and makes them
// [Absent].
func (p *Pool) Drain(dst []int32, q *Query, u int32, radius float64) []int32 {
	q.start(p.x, u, radius)
	return p.drain(dst, q, 0)
}

func (p *Pool) drain(dst []int32, q *Query, at int32) []int32 {
	if !(p.nodeKey(q, at) <= q.limit) {
		return dst
	}
	n, before := &p.nodes[at], len(dst)
	if n.second != 0 {
		dst = p.drain(p.drain(dst, q, at+1), q, n.second)
	} else {
		for entry := n.lo; entry < n.hi; entry++ {
			if label := p.labels[entry]; label >= q.below || label == q.except {
				continue
			}
			if _, ok := p.wanted(q, entry); ok {
				dst, p.labels[entry] = append(dst, entry), Absent
			}
		}
	}
	if len(dst) > before {
		p.refresh(at)
	}
	return dst
}

// DrainAll is [Pool.Drain] for each of units. It is fastest if they are in the
// index's order: one search can then show that a whole run of them finds nothing.
func (p *Pool) DrainAll(dst []int32, q *Query, units []int32, radius float64) []int32 {
	const run = 64
	for ; len(units) > run; units = units[run:] {
		dst = p.drainRun(dst, q, units[:run], radius)
	}
	return p.drainRun(dst, q, units, radius)
}

func (p *Pool) drainRun(dst []int32, q *Query, units []int32, radius float64) []int32 {
	const fewest = 8 // units for which the extra search pays
	if len(units) >= fewest {
		middle, spread := units[len(units)/2], 0.0
		for _, u := range units {
			spread = max(spread, p.x.Distance(middle, u))
		}
		probe := Query{Below: q.Below, Except: q.Except, Patience: 1}
		entry, _ := p.Nearest(&probe, middle, p.x.Via(radius, spread))
		q.Work += probe.Work + int64(len(units))
		if entry < 0 {
			return dst
		}
		if spread < radius && len(units) >= 4*fewest {
			for quarter := range 4 {
				dst = p.drainRun(dst, q, units[quarter*len(units)/4:(quarter+1)*len(units)/4], radius)
			}
			return dst
		}
	}
	for _, u := range units {
		dst = p.Drain(dst, q, u, radius)
	}
	return dst
}
