package host

import "github.com/mbgm/mbgm-matroid/framework"

// Direct implements [framework.Proxy].
func (o *Oracle) Direct() framework.Oracle { return directOracle{o} }

// A directOracle sends only plain questions, many to a message. It uses neither
// what the host remembers nor the plugin's own bases, circuits and quotas.
type directOracle struct{ o *Oracle }

func (d directOracle) Len() int                   { return d.o.Len() }
func (d directOracle) Err() error                 { return d.o.Err() }
func (d directOracle) InFlight() int              { return d.o.InFlight() }
func (d directOracle) Independent(set []int) bool { return d.o.Independent(set) }

func (d directOracle) GreedyBases(dst, lists *framework.Lists, limit int) {
	d.o.greedyByPlain(dst, lists, limit)
}

func (d directOracle) Circuits(dst *framework.Lists, independent, elements []int) {
	d.o.circuitsByPlain(dst, independent, elements)
}
