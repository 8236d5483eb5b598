package signal

// What a trial spends on other things than its words. A block declares it with Setup.PassDown, and the
// blocks downstream that report a rate count it in.
const (
	OverheadUses     = "overhead uses"     // channel uses, such as pilots and preambles
	OverheadPatterns = "overhead patterns" // updates of the surface
)
