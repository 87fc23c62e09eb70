package solve

import (
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/metric"
)

// A Problem asks for blocks of similar units that each span a matroid or meet a
// rule. Units count from 0, and unit i is element i of the oracle and the rule.
type Problem struct {
	// Space gives the distances between units. In a [metric.Matrix], an infinite one
	// keeps two units out of one block.
	Space metric.Space
	// Oracle is the matroid that every block must span. Nil asks for MinSize
	// alone.
	Oracle framework.Oracle
	// MinSize is the least number of units in a block, the paper's b₀. Less
	// than the matroid's rank asks for nothing more.
	MinSize int

	// Strata, if not nil, gives each unit's stratum, counted from 0. No block
	// crosses strata.
	Strata []int
	// Required, if not nil, marks the units that must be placed. The others are
	// placed where a block needs them or where they widen none.
	Required []bool
	// Caliper, if positive, is the widest that a block may be. Units for which
	// no such block is found are left unassigned.
	Caliper float64

	// Rule, if not nil, is met by every block too. Join several with
	// [framework.All].
	Rule framework.Rule
	// MaxSize, if positive, is the most units in a block.
	MaxSize int
	// Ceiling, if not nil, is fitted by every block too. Join several with
	// [framework.AllCeilings].
	Ceiling framework.Ceiling
	// Adjacency, if not nil, lists the pairs of units that are neighbours, and
	// every block is connected in that graph. An edge has no direction, and loops
	// and repeated edges do no harm.
	Adjacency [][2]int
	// CovariateCalipers limit a block's spread in single covariates. As under
	// Caliper, units for which no such block is found are left unassigned.
	CovariateCalipers []CovariateCaliper

	// Blocks, if positive, is the exact number of blocks. It needs no other constraint,
	// and goes with any but a caliper.
	Blocks int
	// MostBlocks asks for as many blocks as can be found, and only then for a low cost. It
	// needs a floor, and goes with neither Blocks nor a caliper.
	MostBlocks bool
}

// A CovariateCaliper keeps the values of one covariate within Width of each other
// in every block.
type CovariateCaliper struct {
	Values []float64 // by unit
	Width  float64
}

// A Method is a way to solve. Each keeps [Result.Guarantee], provided that
// distances obey the triangle inequality.
type Method int

const (
	// Best refines the blocks and tries to prove that their cost is optimal.
	Best Method = iota
	// Fast builds tight blocks with little refinement.
	Fast
	// Paper is the algorithm of Mestre and Stier-Moses, and nothing more. It needs
	// one matroid.
	Paper
)

// Options tune a solve. The zero value asks for [Best] on every core.
type Options struct {
	Method Method
	// Effort multiplies the method's work. Zero means 1.
	Effort float64
	// Prefer, if not nil, is what to lower once the cost is settled. Nil lowers the
	// mean diameter.
	Prefer Preference
	// Slack lets the preference raise the cost to so many times the least that was found.
	// It is at least 1, and may be infinite. Zero means 1.
	Slack float64
	// JoinTies treats identical units alike, by joining blocks that share points and
	// placing spare identical units. Matching weights are then even. It never raises
	// the cost, but blocks grow.
	JoinTies bool
	// Threads is the number of cores to use, or 0 for all. It never changes the
	// result.
	Threads int
	// TimeLimit, if positive, ends the solve with the best answer so far. The
	// solve runs past it until there is a first answer.
	TimeLimit time.Duration
	// Profile asks for [Result.Stages] and [Result.Moves]. It does not change the blocks.
	Profile bool
	// Logger, if not nil, hears what each stage found.
	Logger hclog.Logger
	// Progress, if not nil, is called often, from one goroutine at a time.
	Progress func(Progress)
}

// Progress says where a solve stands.
type Progress struct {
	Stage    string  // a word or two, for people
	Done     float64 // the share of the stage that is done, or 0 if not known
	Answered bool    // whether cancelling now returns an answer
	// Cost and LowerBound are those of the answer so far, once Answered.
	Cost, LowerBound float64
}

// Unassigned is the block of a unit that is in none.
const Unassigned = -1

// A Result is a partition into blocks, and what is known of its quality.
type Result struct {
	// Block gives each unit's block, counted from 0 in order of first
	// appearance, or [Unassigned].
	Block []int
	// Diameters gives each block's exact diameter. Its length is the number of
	// blocks.
	Diameters []float64
	// Cost is the largest diameter.
	Cost float64
	// MeanDiameter is the mean, over placed units, of their block's diameter.
	MeanDiameter float64
	// Loss is that of [Options.Prefer], or with no preference MeanDiameter.
	Loss float64
	// Widest is a pair of units in one block whose distance is Cost.
	Widest [2]int

	// LowerBound is a cost that no feasible partition beats. Under a caliper it
	// speaks of partitions that place every required unit that this one places.
	LowerBound float64
	// MostBlocks, under [Problem.MostBlocks], is a number of blocks that no partition
	// exceeds. LowerBound then speaks of partitions with as many blocks as this one.
	MostBlocks int
	// Certificate proves LowerBound.
	Certificate Certificate
	// Optimal reports whether Cost equals LowerBound, and there is a block.
	Optimal bool
	// Guaranteed reports whether Cost is promised to be at most twice LowerBound, up
	// to rounding. For one matroid, only distances that break the triangle inequality
	// make it false.
	Guaranteed bool
	// Guarantee is the promised cost over LowerBound: 2 for one matroid or a number of
	// blocks alone, 4 for any other rule, and 0 for no promise, as under a ceiling, an
	// adjacency graph or a slack that took the cost further. Guaranteed is true just when it is 2.
	Guarantee int
	// Stopped reports whether the time limit or the context ended the work
	// early, in which case another run may give other blocks.
	Stopped bool
	// Stages, under [Options.Profile], say what each stage cost, in the order that
	// they first ran. Unlike all else here, they vary from run to run.
	Stages []Stage
	// Moves, under [Options.Profile], count the moves that were tried.
	Moves []Move
	// ExcusedStrata lists, in increasing order, the strata that cannot hold a block. A
	// caliper leaves their units out, where otherwise they would be a [StrataError].
	ExcusedStrata []int
}

// A Certificate is evidence that no feasible partition costs less than a bound.
// [VerifyBound] checks it. Below, the ball of a unit is the set of units that
// are nearer to it than the bound.
type Certificate struct {
	Kind CertificateKind
	// Units are the units that the kind speaks of: those that force the cost.
	Units []int
	// Shared is used by [Centres], [Barrier] and [Crowd] alone.
	Shared []int
}

// A CertificateKind names an argument for a lower bound.
type CertificateKind string

const (
	// Zero says that the bound is 0, which needs no proof.
	Zero CertificateKind = "zero"
	// Ball says that the ball of the one unit in Units does not span.
	Ball CertificateKind = "ball"
	// Centres says that none of Units is in another's ball, so each needs a
	// block of its own, and that their balls hold no disjoint bases: the ranks
	// of the balls without Shared, plus the size of Shared, sum to less than one
	// basis a centre. Where MaxSize equals the rank, two of Units may also be near
	// each other if no basis holds both.
	Centres CertificateKind = "centres"
	// Search says that an exhaustive search finds no disjoint spanning sets,
	// each narrower than the bound, that hold all of Units between them.
	// Each set meets all that the problem asks of a block.
	Search CertificateKind = "search"
	// Component says that the units which the one unit in Units can reach in the
	// adjacency graph, without leaving its ball, are not enough for a block.
	Component CertificateKind = "component"
	// Barrier is Tutte's argument, for problems whose blocks must all be pairs.
	// Join two units if they would make a block narrower than the bound, and remove
	// Shared. Each of Units then lies in its own component, which has an odd number
	// of units that must all be placed, and Units outnumber Shared.
	Barrier CertificateKind = "barrier"
	// Crowd says that the balls of Units, without Shared, together lack some units of
	// a block. So Shared can supply only so many blocks, and the ceilings let that many
	// not hold all of Units.
	Crowd CertificateKind = "crowd"
	// Colouring says that Units cannot be sorted into as many groups as there are blocks,
	// each narrower than the bound.
	Colouring CertificateKind = "colouring"
)
