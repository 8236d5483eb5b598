package main

import "fmt"

// cimBER is where the curves of cluster index modulation are compared.
const cimBER = 1e-2

func cimClaims(r *results) *paper {
	p := &paper{
		title: "Cluster index modulation",
		source: "Raeisi, Koc, Yildirim, Basar and Le-Ngoc; [the model](schemes/cim.md). Unless stated there are 2 beams and QPSK, " +
			"and a power is that for a BER of 1e-2. The paper's text does not fix the absolute power, so only gaps can be compared.",
	}
	selectionClaims(p, r)
	channelClaims(p, r)
	arrayClaims(p, r)

	order := func(terms string) line { return r.line("cim-4", terms) }
	more := func(terms string) line { return r.line("cim-more", terms) }
	bgcs, four := order("beams=2 modulation=qpsk"), order("beams=4 modulation=qpsk")
	p.claim("More beams at the same rate are worse", "worse",
		rising("3 bits, 2 and 4 beams", bgcs.needs(cimBER), order("beams=4 modulation=bpsk").needs(cimBER)),
		rising("4 bits, 2, 4 and 8 beams", more("modulation=psk8").needs(cimBER), four.needs(cimBER), order("beams=8").needs(cimBER)))
	p.claim("Eq. 11 is maximum likelihood", "the same as `ml`").
		gains("2 beams, gain of `ml` ", more("detector=ml beams=2"), bgcs, same, cimBER).
		gains("4 beams ", more("detector=ml beams=4"), four, same, cimBER).
		note = "Eq. 11 tests each word on its own branch only."

	compensated := more("compensate=true selection=bgcs")
	p.remark("`compensate: true`, which also cancels the phase of the incident wave, needs less power",
		inform("it needs", compensated.needs(cimBER))).gains("its gain ", compensated, bgcs, better, cimBER)
	p.remark("With it BGCS and simple CIM are the same, so that the lead of BGCS comes from the mis-steered beam").
		gains("gain of BGCS ", compensated, more("compensate=true selection=simple"), same, cimBER)
	amplitude := more("antenna_gain=amplitude")
	p.remark("`antenna_gain: amplitude`, as the paper prints it, gains 49 dB. That suits the paper's 20 dBm, so the authors may have used it",
		about("gain", amplitude.gainOver(bgcs, cimBER), 49), inform("its BER at 20 dBm", amplitude.at(20)),
		inform("the default's BER at 20 dBm", bgcs.at(20)), inform("the default reaches 1e-3 at", bgcs.needs(1e-3)))
	return p
}

func selectionClaims(p *paper, r *results) {
	indexed := p.claim("BGCS beats simple CIM, which beats SSM", "that order")
	omp, rcs := p.claim("BGCS beats OMP at the same rate", "better"), p.claim("BGCS beats RCS at the same rate", "better")
	var gaps []value
	for _, panel := range []struct{ label, letter string }{
		{"2 beams, BPSK", "(a)"}, {"2 beams, QPSK", "(b)"}, {"4 beams, BPSK", "(c)"}, {"4 beams, QPSK", "(d)"},
	} {
		find := func(selection string) line { return r.line("cim-3", panel.letter+" selection="+selection) }
		bgcs := find("bgcs")
		indexed.add(rising(panel.label, bgcs.needs(cimBER), find("simple").needs(cimBER), find("ssm").needs(cimBER)))
		omp.add(better(panel.label, bgcs.gainOver(find("omp"), cimBER)))
		rcs.add(better(panel.label, bgcs.gainOver(find("rcs"), cimBER)))
		gaps = append(gaps, boundOverBER(bgcs, 50))
	}
	bgcs := r.line("cim-3", "(b) selection=bgcs")
	p.claim("The bound lies above the simulation, and nears it as the power grows", "above, and tighter",
		atLeast("bound over simulation at 65 dBm", boundOverBER(bgcs, 65), 1),
		rising("at 65, 40 and 20 dBm", boundOverBER(bgcs, 65), boundOverBER(bgcs, 40), boundOverBER(bgcs, 20)))
	p.claim("The bound's gap grows with the rate (footnote 8)", "grows",
		rising("bound over simulation at 50 dBm, 2 beams at 2 and 3 bits", gaps[0], gaps[1]),
		rising("4 beams at 3 and 4 bits", gaps[2], gaps[3]))
}

func boundOverBER(l line, power float64) value { return l.of("theory").at(power).over(l.at(power)) }

func channelClaims(p *paper, r *results) {
	antennas, surface := r.line("cim-5", "Antennas power_dbm=20"), r.line("cim-5", "Surface power_dbm=20")
	all := r.line("cim-more", "Sides")
	p.claim("Larger arrays give a lower BER", "lower",
		rising("at 20 dBm, antennas of side 20, 12, 8, 4", antennas.at(20), antennas.at(12), antennas.at(8), antennas.at(4)),
		rising("a surface of those sides", surface.at(20), surface.at(12), surface.at(8), surface.at(4)),
		rising("all three at once", all.at(20), all.at(12), all.at(8), all.at(4)))

	needs := func(terms string) value { return r.line("cim-more", terms).needs(cimBER) }
	p.claim("BGCS gains from more clusters and paths", "better",
		rising("(clusters, paths) = (16, 10), (8, 10), (2, 2)",
			needs("clusters=16 selection=bgcs"), r.line("cim-7", "drift_deg=0").needs(cimBER), needs("clusters=2 selection=bgcs")))
	c := p.claim("Simple CIM and SSM do not", "almost no gain")
	for _, selection := range []string{"simple", "ssm"} {
		gain := needs("clusters=2 selection=" + selection).minus(needs("clusters=16 selection=" + selection))
		c.add(almost(selection+", gain from (2, 2) to (16, 10)", gain))
	}

	loss := func(degrees int) value {
		return r.line("cim-7", "drift_deg=0").gainOver(r.line("cim-7", fmt.Sprint("drift_deg=", degrees)), cimBER)
	}
	p.claim("A drift of 1 or 2 degrees costs little", "almost the same", almost("1 degree", loss(1)), almost("2 degrees", loss(2)))
	p.claim("A drift of 5 degrees costs", "4 dB", about("loss", loss(5), 4),
		inform("if the elevations turn too", r.line("cim-7", "drift_deg=0").gainOver(r.line("cim-more", "Tilted"), cimBER)),
	).note = "We turn only the azimuths, because that is the reading nearest to this figure."
}

// arrayClaims is Table IV.
func arrayClaims(p *paper, r *results) {
	const coarse = "A square array's two cuts are equal by symmetry. The printed values would fit a grid of 1 degree."
	for _, row := range []struct {
		text, measure, note string
		printed             [3]float64
	}{
		{"directivity, dBi", "directivity_dbi", "", [3]float64{19.74, 23.34, 27.85}},
		{"azimuth beamwidth, degrees", "azimuth_beamwidth_deg", "", [3]float64{12.80, 8.48, 5.08}},
		{"azimuth side lobes, dB", "azimuth_side_lobe_db", "", [3]float64{12.80, 13.06, 13.19}},
		{"elevation beamwidth, degrees", "elevation_beamwidth_deg", coarse, [3]float64{14, 10, 6}},
		{"elevation side lobes, dB", "elevation_side_lobe_db", "", [3]float64{12.80, 13.07, 13.26}},
	} {
		c := p.claim("Table IV: "+row.text, fmt.Sprintf("%g, %g, %g", row.printed[0], row.printed[1], row.printed[2]))
		c.note = row.note
		for i, side := range []float64{8, 12, 20} {
			c.add(computed(fmt.Sprint("side ", side), r.line("cim-table4", "").of(row.measure).at(side), row.printed[i]))
		}
	}
}
