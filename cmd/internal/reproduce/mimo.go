package main

import (
	"fmt"
	"math"
)

func mimoClaims(r *results) *paper {
	p := &paper{
		title: "RIS-Alamouti and RIS-assisted VBLAST",
		source: "Khaleel and Basar; [the model](schemes/mimo.md). Unless stated, VBLAST has 2 x 2 antennas, BPSK and 256 elements, " +
			"and gains are over the classical scheme. The paper does not give the number of elements in its Fig. 5. " +
			"We took the one that fits its gains best, so their agreement is not an independent test.",
	}
	p.claim("The path through one element loses more than the direct one", "7.86 and 12.29 dB",
		computed("Alamouti", r.pathGain("alamouti-classical", "gain_db").minus(r.pathGain("alamouti", "gain_db")), 7.86),
		computed("VBLAST", r.pathGain("vblast", "direct_db").minus(r.pathGain("vblast", "gain_db")), 12.29),
	).note = "These are the values of eqs. 22 and 23 that the flows use."
	alamoutiClaims(p, r)
	rayleighClaims(p, r)
	ricianClaims(p, r)
	elementClaims(p, r)
	detectorClaims(p, r)
	return p
}

func alamoutiClaims(p *paper, r *results) {
	surface := func(elements int) line { return r.line("mimo-4", fmt.Sprint("RIS-Alamouti elements=", elements)) }
	p.claim("RIS-Alamouti with 64 elements beats classical Alamouti", "10 dB",
		about("at 1e-4", surface(64).gainOver(r.line("mimo-4", "Classical"), 1e-4), 10))
	c := p.claim("Twice the elements gain", "3 dB")
	for _, n := range []int{16, 32, 64} {
		c.add(about(fmt.Sprintf("%d to %d, at 1e-4", n, 2*n), surface(2*n).gainOver(surface(n), 1e-4), 3))
	}
	p.claim("RIS-Alamouti has diversity 2, and the blind access point does not", "2",
		about("slope from 1e-3 to 1e-5", surface(64).diversity(1e-3, 1e-5), 2),
		about("blind, from 1e-3 to 1e-4", r.line("mimo-4", "Blind").diversity(1e-3, 1e-4), 1))
	p.claim("Eqs. 9 and 10 give the symbol error rate", "exact",
		about("theory over simulation at 80 dB", surface(64).of("theory").at(80).over(surface(64).of("ser").at(80)), 1))
}

func rayleighClaims(p *paper, r *results) {
	classical := r.line("classical-deep", "detector=zf-sic")
	mode := func(name string) line { return r.line("mimo-5", "detector=exhaustive phase_bits=0 mode="+name) }
	deep := func(name string) line { return r.line("vblast-deep", "mode="+name) }

	bits := func(label string, l line, paper float64) check {
		return computed(label, l.of("bits_per_use").first(), paper)
	}
	p.claim("Bits in a channel use", "2, 3 and 4",
		bits("enhancing", mode("enhancing"), 2), bits("partial IM", mode("partial"), 3), bits("full IM", mode("full"), 4))
	p.claim("Full IM is better at low and middle SNR, and then meets the classical curve", "better, then the same").
		gains("", mode("full"), classical, better, 1e-1, 1e-2, 1e-3).gains("", deep("full"), classical, same, 1e-4)
	p.claim("Partial IM gains", "16 dB").gains("", deep("partial"), classical, gainOf(16), 1e-3, 1e-4, 1e-5).anyBER = true
	p.claim("The enhancing mode gains", "28 dB").gains("", deep("enhancing"), classical, gainOf(28), 1e-3, 1e-4, 1e-5).anyBER = true

	greedy := func(name string) line { return r.line("mimo-5", "detector=greedy mode="+name) }
	p.claim("In full IM the greedy detector does as well as the exhaustive one", "the same").
		gains("its gain ", greedy("full"), mode("full"), same, 1e-2, 1e-3)
	p.remark("In partial IM the greedy detector is the better of the two").
		gains("its gain ", greedy("partial"), mode("partial"), better, 1e-3)

	c := p.claim("2-bit phases do almost as well as continuous ones", "almost the same")
	for _, name := range []string{"full", "partial", "enhancing"} {
		c.gains(name+", loss ", mode(name), r.line("mimo-5", "phase_bits=2 mode="+name), almost, 1e-3)
	}
}

func ricianClaims(p *paper, r *results) {
	classical := r.line("classical-deep", "detector=zf-sic")
	mode := func(name string) line { return r.line("mimo-6", "detector=exhaustive phase_bits=0 mode="+name) }
	fiveToTen := func(label string, loss value) check { return between(label, loss, 5, 10) }
	for _, name := range []string{"full", "partial"} {
		p.claim("At K = 5 dB, "+name+" IM needs more SNR than the classical scheme", "5 to 10 dB").
			gains("", classical, mode(name), fiveToTen, 1e-2, 1e-3, 1e-4, 2e-5).anyBER = true
	}
	p.claim("At K = 5 dB the greedy detector has a floor, even with 512 elements", "a floor",
		floor("full IM", r.line("mimo-6", "elements=512 mode=full"), 110, 120))
	p.claim("At K = 5 dB the enhancing mode gains", "4 dB").gains("", mode("enhancing"), classical, gainOf(4), 1e-3, 1e-4).anyBER = true
}

func elementClaims(p *paper, r *results) {
	c := p.claim("The targeted entry of the channel gains as N², and the others as N (eq. 14)", "exponents 2 and 1")
	remark := p.remark("Over Rayleigh hops those powers are Pr / Nt times N + N (N - 1) π² / 16, and times N")
	for _, entry := range []struct {
		measure  string
		exponent float64
		expected func(n float64) float64
	}{
		{"targeted", 2, func(n float64) float64 { return n + n*(n-1)*math.Pi*math.Pi/16 }},
		{"others", 1, func(n float64) float64 { return n }},
	} {
		power := r.line(entriesRun, "").of(entry.measure)
		growth := power.at(manyElements).over(power.at(fewElements))
		c.add(about(fmt.Sprintf("%s, from %d to %d elements", entry.measure, fewElements, manyElements),
			growth.apply(func(x float64) float64 { return math.Log(x) / math.Log(manyElements/fewElements) }), entry.exponent))
		for _, n := range []float64{fewElements, manyElements} {
			remark.add(computed(fmt.Sprintf("%s, over the formula at N = %g", entry.measure, n), power.at(n).over(exactly(entry.expected(n), "")), 1))
		}
	}
}

func detectorClaims(p *paper, r *results) {
	c := p.claim("Algorithm 1 is the optimal detector", "the same as `ml`")
	c.note = "The paper calls it optimal beside Algorithm 2, and compares it with no joint search."
	residual := p.remark("`detector: residual` needs less SNR than Algorithm 1")
	for _, size := range []struct{ label, run string }{{"full IM", "vblast-detectors"}, {"4 x 4 with 4-QAM", "vblast-4x4"}} {
		exhaustive := r.line(size.run, "detector=exhaustive")
		c.gains(size.label+", gain of `ml` ", r.line(size.run, "detector=ml"), exhaustive, same, 1e-3)
		residual.gains(size.label+" ", r.line(size.run, "detector=residual"), exhaustive, better, 1e-3)
	}
	p.remark("`detector: ml` helps classical VBLAST too, which is then the fair baseline").
		gains("", r.line("classical-deep", "detector=ml"), r.line("classical-deep", "detector=zf-sic"), better, 1e-3)
}
