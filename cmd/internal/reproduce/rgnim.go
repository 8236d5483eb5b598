package main

import "fmt"

func rgnimClaims(r *results) *paper {
	p := &paper{
		title: "Reflective group number index modulation",
		source: "Zhao, Zhang, Hu, Yang and Di Renzo; [the model](schemes/rgnim.md). " +
			"Q4 is 4-QAM with 4 groups, and P8 is 8-PSK with 2 groups. Unless stated, rho is 0.99.",
	}
	const q4Terms, p8Terms = "modulation=qam4 groups=4 ", "modulation=psk8 groups=2 "
	setups := []struct{ name, terms string }{{"Q4", q4Terms}, {"P8", p8Terms}}
	q4, p8 := r.line("rgnim-2", q4Terms), r.line("rgnim-2", p8Terms)
	more := func(terms string) line { return r.line("rgnim-more", terms) }

	c := p.claim("The theory matches the simulation", "matches well")
	c.note = "The paper derives eq. 12 for an SNR that is not very low."
	for _, power := range []float64{10, 15, 20} {
		c.add(about(fmt.Sprintf("Q4, theory over simulation at %g dBm", power), q4.of("theory").at(power).over(q4.at(power)), 1))
	}
	c.add(about("P8 at 15 dBm", p8.of("theory").at(15).over(p8.at(15)), 1))

	p.claim("P8 beats Q4", "better", rising("P8 and Q4 reach 1e-3 at", p8.needs(1e-3), q4.needs(1e-3)))
	p.claim("Fewer groups give a lower index BER", "lower",
		rising("P8 and Q4 at 15 dBm", p8.of("index_ber").at(15), q4.of("index_ber").at(15)))

	c = p.claim("A smaller symbol alphabet gives a lower symbol BER", "lower")
	c.note = "The two set-ups differ in their groups too: Q4's weakest pattern has half as many elements as P8's."
	for _, power := range []float64{5, 10, 15, 20} {
		c.add(rising(fmt.Sprintf("Q4 and P8 at %g dBm", power), q4.of("symbol_ber").at(power), p8.of("symbol_ber").at(power)))
	}

	c = p.claim("RGNIM beats RIM", "better")
	for _, s := range setups {
		rgnim, rim := r.line("rgnim-3", s.terms+"scheme=rgnim"), r.line("rgnim-3", s.terms+"scheme=rim")
		c.add(rising(s.name+", RGNIM and RIM at 20 dBm", rgnim.at(20), rim.at(20)), inform(s.name+", RIM at 40 dBm", rim.at(40)))
	}

	p.claim("A higher rate gives a higher BER", "higher",
		rising("4-QAM at 3 and 4 bits reaches 1e-3 at", more("modulation=qam4 groups=2").needs(1e-3), q4.needs(1e-3)),
		rising("8-PSK at 4 and 5 bits", p8.needs(1e-3), more("modulation=psk8 groups=4").needs(1e-3)))

	withRho := func(terms, rho string) line { return r.line("rgnim-4", terms+"rho="+rho) }
	c = p.claim("A worse estimate gives a higher BER", "higher")
	for _, s := range setups {
		c.add(rising(s.name+" at 15 dBm, rho = 1, 0.99, 0.95, 0.9",
			withRho(s.terms, "1").at(15), withRho(s.terms, "0.99").at(15), withRho(s.terms, "0.95").at(15), withRho(s.terms, "0.9").at(15)))
	}
	p.claim("An imperfect estimate gives a floor", "a floor",
		floor("Q4, rho = 0.9", withRho(q4Terms, "0.9"), 40, 50), floor("Q4, rho = 0.95", withRho(q4Terms, "0.95"), 40, 50),
		floor("P8, rho = 0.9", withRho(p8Terms, "0.9"), 40, 50))

	nearest, ml := withRho(q4Terms, "0.9").at(50), more("rho=0.9 detector=ml").at(50)
	p.claim("Eq. 5 is maximum likelihood", "the same as `ml`",
		inform("Q4 at rho = 0.9 and 50 dBm, eq. 5", nearest), inform("`ml`", ml), about("their ratio", nearest.over(ml), 1),
	).note = "With a perfect estimate it is."

	p.remark("`detector: scaled` lowers the floor",
		rising("Q4 at rho = 0.9 and 50 dBm, `scaled` and eq. 5", more("rho=0.9 detector=scaled").at(50), nearest))
	p.remark("`detector: ml` needs less power than eq. 5",
		atLeast("Q4 at 1e-3", more("rho=0.99 detector=ml").gainOver(q4, 1e-3), 0))
	p.remark("Plain 16-QAM with every element on carries the same 4 bits on less power",
		atLeast("gain over P8 at 1e-3", more("modulation=qam16").gainOver(p8, 1e-3), 0))
	return p
}
