package metric

import (
	"errors"
	"fmt"
	"math"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
)

// A Metric turns the differences between two units' covariates into a distance.
type Metric int

const (
	// Euclidean is the root of the summed squares.
	Euclidean = Metric(geometry.Euclidean)
	// Manhattan is the sum of the absolute differences.
	Manhattan = Metric(geometry.Manhattan)
	// Chebyshev is the largest absolute difference.
	Chebyshev = Metric(geometry.Chebyshev)
	// Haversine takes latitude and longitude in degrees, and gives kilometres
	// along the Earth. It is not scaled.
	Haversine = Metric(geometry.Arc)
)

// Options say how covariates are compared. The zero value asks for Euclidean
// distance between studentized covariates.
type Options struct {
	Scale  Scale
	Metric Metric
	// Weights, if not nil, has one weight a covariate. After scaling, each
	// covariate is multiplied by the square root of its weight under Euclidean,
	// so that the weight multiplies its squared difference, and by the weight
	// itself under Manhattan and Chebyshev.
	Weights []float64
}

// A ValueError is a covariate value that cannot be used.
type ValueError struct {
	Unit, Covariate int // both count from 0
	Value           float64
	Reason          string // continues the sentence "the value …"
}

func (e *ValueError) Error() string {
	return fmt.Sprintf("covariate %d of unit %d is %v, which %s", e.Covariate, e.Unit, e.Value, e.Reason)
}

// Points is a [Space] of units with coordinates.
type Points struct {
	coordinates []float64
	dims        int
	metric      Metric
}

// FromColumns returns the space in which unit i has covariates columns[0][i],
// columns[1][i] and so on. It copies them. A constant column adds no distance.
func FromColumns(columns [][]float64, options Options) (*Points, error) {
	if len(columns) == 0 || len(columns[0]) == 0 {
		return nil, errNoPoints
	}
	n, dims := len(columns[0]), len(columns)
	coordinates := make([]float64, n*dims)
	for c, column := range columns {
		if len(column) != n {
			return nil, fmt.Errorf("covariate %d has %d values, but the first has %d", c, len(column), n)
		}
		for i, x := range column {
			coordinates[i*dims+c] = x
		}
	}
	return newPoints(coordinates, dims, options)
}

// FromRows is [FromColumns] for covariates that are given a unit at a time.
func FromRows(rows [][]float64, options Options) (*Points, error) {
	if len(rows) == 0 || len(rows[0]) == 0 {
		return nil, errNoPoints
	}
	dims := len(rows[0])
	coordinates := make([]float64, 0, len(rows)*dims)
	for i, row := range rows {
		if len(row) != dims {
			return nil, fmt.Errorf("unit %d has %d covariates, but the first has %d", i, len(row), dims)
		}
		coordinates = append(coordinates, row...)
	}
	return newPoints(coordinates, dims, options)
}

var errNoPoints = errors.New("distances need at least one unit and one covariate")

func newPoints(coordinates []float64, dims int, options Options) (*Points, error) {
	p := &Points{coordinates, dims, options.Metric}
	if options.Metric < Euclidean || options.Metric > Haversine {
		return nil, fmt.Errorf("there is no metric %d", options.Metric)
	}
	if options.Metric != Haversine && options.Scale != Unscaled {
		p.normalize()
	}
	if err := p.checkRange(); err != nil {
		return nil, err
	}
	if options.Metric == Haversine {
		if options.Weights != nil {
			return nil, errors.New("haversine distance takes no weights")
		}
		return p.onSphere()
	}
	if err := p.scale(options.Scale); err != nil {
		return nil, err
	}
	if options.Weights != nil {
		if err := p.weigh(options.Weights); err != nil {
			return nil, err
		}
		if err := p.checkRange(); err != nil {
			return nil, fmt.Errorf("after weighting, %w", err)
		}
	}
	if err := p.avoidUnderflow(); err != nil {
		return nil, err
	}
	return p, nil
}

func (p *Points) weigh(weights []float64) error {
	if len(weights) != p.dims {
		return fmt.Errorf("there are %d weights for %d covariates", len(weights), p.dims)
	}
	for c, factor := range weights {
		if !(factor >= 0 && factor <= largest) {
			return fmt.Errorf("weight %v is not a number from 0 to %v", factor, largest)
		}
		if p.metric == Euclidean {
			factor = math.Sqrt(factor)
		}
		for at := c; at < len(p.coordinates); at += p.dims {
			p.coordinates[at] *= factor
		}
	}
	return nil
}

// onSphere turns latitudes and longitudes into points on the unit sphere, where
// chords can be indexed and order pairs as arcs do.
func (p *Points) onSphere() (*Points, error) {
	if p.dims != 2 {
		return nil, fmt.Errorf("haversine distance takes two covariates, latitude and longitude, not %d", p.dims)
	}
	sphere := make([]float64, 0, 3*p.Len())
	for i := range p.Len() {
		latitude, longitude := p.coordinates[2*i], p.coordinates[2*i+1]
		if math.Abs(latitude) > 90 {
			return nil, &ValueError{i, 0, latitude, "is no latitude: give latitude first, in degrees from -90 to 90"}
		}
		if math.Abs(longitude) > 360 {
			return nil, &ValueError{i, 1, longitude, "is no longitude: give degrees from -360 to 360"}
		}
		z, ring := math.Sincos(latitude * math.Pi / 180)
		y, x := math.Sincos(math.Remainder(longitude, 360) * math.Pi / 180)
		sphere = append(sphere, ring*x, ring*y, z)
	}
	return &Points{sphere, 3, Haversine}, nil
}

// Len returns the number of units.
func (p *Points) Len() int { return len(p.coordinates) / p.dims }

// Distance returns the distance between units i and j.
func (p *Points) Distance(i, j int) float64 {
	return geometry.Norm(p.metric).Distance(p.At(i), p.At(j))
}

// At returns the coordinates of unit i after scaling and weighting. Under
// [Haversine] they are a point on the unit sphere. The caller must not change
// them.
func (p *Points) At(i int) []float64 {
	return p.coordinates[i*p.dims : (i+1)*p.dims : (i+1)*p.dims]
}

// Metric returns the metric that compares the coordinates. For one covariate with
// values too small to square, [Euclidean] becomes [Chebyshev], which is the same there.
func (p *Points) Metric() Metric { return p.metric }
