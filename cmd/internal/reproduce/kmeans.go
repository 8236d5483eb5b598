package main

// kmeansSetup is one panel of Figs. 2(b) and 2(c).
type kmeansSetup struct {
	label               string
	kmeans, unsymmetric line
	a, b, c             line // the benchmarks
}

func newKmeansSetup(r *results, label, run, terms string) kmeansSetup {
	design := func(name string) line { return r.line(run, terms+" rotation=auto design="+name) }
	return kmeansSetup{
		label + " ", design("kmeans"), r.line(run, terms+" rotation=random"), design("sum-distance"), design("on-off"), design("random"),
	}
}

func kmeansClaims(r *results) *paper {
	p := &paper{
		title: "K-means reflection constellation",
		source: "Liu, An, Xu, Jia, Gan and Yuen; [the model](schemes/kmeans.md). A set-up (N, L) has N elements and L points, and " +
			"M = 3 antennas unless stated. The paper describes benchmark A in one sentence. We fitted the size of its search to " +
			"the paper's 5 dB, so every gain over A rests on that reading.",
	}
	small, large := newKmeansSetup(r, "(4, 4)", "kmeans-2b", "elements=4"), newKmeansSetup(r, "(7, 8)", "kmeans-2b", "elements=7")
	one, five := newKmeansSetup(r, "M = 1", "kmeans-2c", "tx=1"), newKmeansSetup(r, "M = 5", "kmeans-2c", "tx=5")
	labelClaims(p, r)
	benchmarkClaims(p, r, small, large)
	antennaClaims(p, one, five)

	symmetry := p.claim("Symmetric rotation gains over random rotation", "1 dB")
	always := p.claim("The gain over the best benchmark, in every set-up", "at least 5 dB")
	always.note = "The paper's conclusion names no BER, so we judge at those where it reads each figure. The margin turns on our reading of A."
	atLeastFive := func(label string, gain value) check { return atLeast(label, gain, 5) }
	for _, s := range []kmeansSetup{small, large, one, five} {
		symmetry.gains(s.label, s.kmeans, s.unsymmetric, gainOf(1), 1e-2, 1e-4)
	}
	for _, s := range []kmeansSetup{small, large} {
		always.gains(s.label, s.kmeans, s.a, atLeastFive, 1e-4)
	}
	for _, s := range []kmeansSetup{one, five} {
		always.gains(s.label, s.kmeans, s.a, atLeastFive, 1e-2).gains(s.label, s.kmeans, s.a, inform, 1e-3)
	}

	distances := func(terms string) value { return r.line("kmeans-3", terms).of("distance_sum").first() }
	p.claim("The sums of distances of C and A, at (7, 8)", "29 and 65",
		about("C", distances("design=random"), 29), about("A", distances("design=sum-distance"), 65),
	).note = "Ours is the mean over channels of the sum over pairs. The paper's figure shows one channel, and does not define the sum."
	p.claim("Symmetry raises the sum of distances", "higher",
		rising("random and symmetric rotation", distances("rotation=random"), distances("design=kmeans rotation=auto")))

	for _, design := range []string{"psk", "max-min"} {
		p.remark("`design: "+design+"` beats Algorithm 1").
			gains(large.label, r.line("kmeans-more", "design="+design), large.kmeans, better, 1e-2, 1e-4)
	}
	p.remark("`design: greedy` needs no clustering, and at a high BER does as well as Algorithm 1").
		gains(small.label+"its gain ", r.line("kmeans-more", "design=greedy"), small.kmeans, same, 1e-2)
	return p
}

func labelClaims(p *paper, r *results) {
	tight := p.claim("The bound of eq. 14 is tight", "tight")
	gray := p.claim("Generalised Gray labels help", "better")
	floors := p.claim("An imperfect estimate gives a floor", "a floor")
	still := p.claim("Gray labels help with an imperfect estimate too", "better")
	for _, s := range []struct{ label, terms string }{{"(5, 4) ", "elements=5 "}, {"(7, 8) ", "elements=7 "}} {
		find := func(terms string) line { return r.line("kmeans-2a", s.terms+terms) }
		perfect, imperfect := find("labels=chain csi_variance=0"), find("labels=chain csi_variance=0.01")
		tight.gains(s.label, perfect, perfect.of("theory"), same, 1e-2, 1e-3)
		gray.gains(s.label, perfect, find("labels=natural csi_variance=0"), better, 1e-2)
		floors.add(floor(s.label[:len(s.label)-1], r.line("kmeans-more", s.terms+"csi_variance=0.01"), 40, 60))
		still.gains(s.label, imperfect, find("labels=natural csi_variance=0.01"), better, 1e-2)
	}
}

func benchmarkClaims(p *paper, r *results, setups ...kmeansSetup) {
	random := r.line("kmeans-more", "design=random")
	p.claim("C hardly improves with SNR", "hardly", floor("(4, 4)", random, 20, 40), floor("(4, 4)", random, 40, 60))
	onOff := p.claim("B beats C", "better")
	lead := p.claim("The gain over A at 1e-4", "over 12 dB")
	slope := p.claim("The curve falls more steeply than A's", "steeper")
	for _, s := range setups {
		onOff.add(rising(s.label+"B and C at 20 dB", s.b.at(20), s.c.at(20)))
		lead.gains(s.label, s.kmeans, s.a, func(label string, gain value) check { return atLeast(label, gain, 12) }, 1e-4)
		slope.add(rising(s.label+"diversity of A and K-means, 1e-2 to 1e-4", s.a.diversity(1e-2, 1e-4), s.kmeans.diversity(1e-2, 1e-4)))
	}
}

func antennaClaims(p *paper, one, five kmeansSetup) {
	overA, overB := p.claim("The gain over A at (4, 4)", "5 dB"), p.claim("The gain over B at (4, 4)", "13 dB")
	overA.note = "Our A is fitted to this figure."
	for _, s := range []kmeansSetup{one, five} {
		overA.gains(s.label, s.kmeans, s.a, gainOf(5), 1e-2)
		overB.gains(s.label, s.kmeans, s.b, gainOf(13), 1e-2)
	}
	seven := gainOf(7)
	p.claim("Every scheme gains from M = 1 to M = 5", "7 dB").
		gains("K-means ", five.kmeans, one.kmeans, seven, 1e-2).
		gains("random rotation ", five.unsymmetric, one.unsymmetric, seven, 1e-2).
		gains("A ", five.a, one.a, seven, 1e-2).gains("B ", five.b, one.b, seven, 1e-2).gains("C ", five.c, one.c, seven, 2e-1)
}
