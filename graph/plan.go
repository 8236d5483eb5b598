package graph

import (
	"slices"
	"sync"
)

const (
	// frameBytes keeps a frame within a core's second-level cache.
	frameBytes = 640 << 10
	// maxLanes is wide enough to hide the cost of a hop, even from the cheapest graph.
	maxLanes = 16384 - laneStep
	// sharedLanes is the width below which the cost of calls would eat what sharing work saves.
	sharedLanes = 48

	maxGraphsInPlan = 64
	// maxAddedBytes bounds what further graphs add to the narrowest frame of a plan.
	maxAddedBytes = 16 << 20
)

// Plan is a set of checked graphs that run as one. A block that has the same name, parameters and
// inputs in several of them runs once for all, and each graph's counts are as if it ran alone.
type Plan struct {
	Graphs []int // the positions of its graphs among those given to Compile

	members []*member
	nodes   []*node
	rows    map[identity]int
	shared  *sync.Map
}

// member is one graph, with what its dry run found.
type member struct {
	nodes         []*node
	rows          map[identity]int
	serial        bool
	maxLanes      int
	notes         []Note
	pictureTrials int64
	measures      []Measure
}

// Compile checks graphs, such as the points of a sweep, and groups those that can share much of their
// work. It takes none of the memory that they need to run. A fault is returned as an [*Error].
func Compile(graphs ...*Graph) ([]*Plan, error) {
	var plans []*Plan
	shared, known := new(sync.Map), wirings{}
	for i, g := range graphs {
		m, err := dryRun(g, known, shared)
		if err != nil {
			fault := asError(err)
			fault.Graph = i
			return nil, fault
		}
		plan := bestPlan(plans, m)
		if plan == nil {
			plan = &Plan{rows: map[identity]int{}, shared: shared}
			plans = append(plans, plan)
		}
		plan.Graphs, plan.members = append(plan.Graphs, i), append(plan.members, m)
		for _, n := range m.nodes {
			if _, known := plan.rows[n.id]; !known {
				plan.nodes = append(plan.nodes, n)
			}
			plan.rows[n.id] = max(plan.rows[n.id], m.rows[n.id])
		}
	}
	return plans, nil
}

func dryRun(g *Graph, known wirings, shared *sync.Map) (*member, error) {
	joined, err := known.of(g)
	if err != nil {
		return nil, err
	}
	nodes, err := g.sorted(joined)
	if err != nil {
		return nil, err
	}
	m := &member{rows: map[identity]int{}, maxLanes: maxLanes}
	wires := make(map[source]any, 3*len(nodes))
	early, renumbered := map[*node]bool{}, map[*node]bool{}
	measures := map[*node][]Measure{}
	freeRows := MaxMemory / (4 * laneStep)
	for _, n := range nodes {
		s := &Setup{name: n.Name, shared: shared, freeRows: freeRows, maxLanes: m.maxLanes}
		block, err := n.build(s, wires)
		if err != nil {
			return nil, err
		}
		m.pictureTrials = max(m.pictureTrials, pictureTrials(block))
		m.rows[n.id], freeRows = s.rows, freeRows-s.rows
		m.maxLanes = min(m.maxLanes, s.maxLanes)
		m.notes = append(m.notes, s.notes...)
		for _, t := range s.tallies {
			measures[n] = append(measures[n], t.measure)
		}
		renumbered[n] = s.renumbers || slices.ContainsFunc(n.inputs, func(in input) bool { return renumbered[in.from] })
		if s.serial {
			m.serial = true
			for _, feeder := range n.upstream() {
				early[feeder] = true
			}
		}
	}
	// Serial blocks go as early as they can, since they may renumber the trials of the rest.
	turn := func(n *node) int {
		switch {
		case !early[n]:
			return 2
		case renumbered[n]:
			return 1
		}
		return 0
	}
	m.nodes = slices.SortedStableFunc(slices.Values(nodes), func(a, b *node) int { return turn(a) - turn(b) })
	for _, n := range m.nodes {
		m.measures = append(m.measures, measures[n]...)
	}
	return m, nil
}

// bestPlan picks the plan that already does most of the member's work, taking memory as the measure of work.
func bestPlan(plans []*Plan, m *member) (best *Plan) {
	most := 0
	for _, plan := range plans[max(0, len(plans)-maxGraphsInPlan):] {
		if m.serial || plan.Serial() || len(plan.members) == maxGraphsInPlan {
			continue
		}
		common := 0
		for id, rows := range m.rows {
			if _, known := plan.rows[id]; known {
				common += rows
			}
		}
		own := sumRows(m.rows) - common
		added := sumRows(plan.rows) + own - sumRows(plan.members[0].rows)
		if common > most && 4*common >= own && 4*laneStep*added <= maxAddedBytes {
			best, most = plan, common
		}
	}
	return best
}

func sumRows(rows map[identity]int) (sum int) {
	for _, n := range rows {
		sum += n
	}
	return sum
}

// Serial reports that the plan's one graph must run as one copy, in order.
func (p *Plan) Serial() bool { return p.members[0].serial }

// Measures lists what the plan's i-th graph reports.
func (p *Plan) Measures(i int) []Measure { return slices.Clone(p.members[i].measures) }

// Notes lists what the blocks of the plan's i-th graph want the user to know.
func (p *Plan) Notes(i int) []Note { return slices.Clone(p.members[i].notes) }

// PictureTrials returns the number of trials that the pictures of the plan's i-th graph need: 0 if it has none.
func (p *Plan) PictureTrials(i int) int64 { return p.members[i].pictureTrials }

// TrialBytes returns the memory that one trial takes, which is also a rough measure of its cost.
func (p *Plan) TrialBytes() int { return 4 * max(1, sumRows(p.rows)) }

// Lanes returns the number of trials in a frame. No count depends on it.
func (p *Plan) Lanes() int {
	alone := frameBytes / (4 * max(1, sumRows(p.members[0].rows)))
	// Many graphs together may outgrow the cache: that costs less than the hops of a narrow frame.
	lanes := max(frameBytes/p.TrialBytes(), min(alone, sharedLanes), alone/2)
	for _, m := range p.members {
		lanes = min(lanes, m.maxLanes)
	}
	return max(laneStep, lanes-lanes%laneStep)
}
