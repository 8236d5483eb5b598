package export

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/risflow/risflow/cmd/internal/plot"
)

// texSymbols holds the characters that TeX would obey, join into ligatures or not know. Each spelling works in
// both the OT1 and T1 font encodings, with no package.
var texSymbols = map[rune]string{
	'\\': `$\backslash$`, '{': `$\{$`, '}': `$\}$`, '$': `{\char36}`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `{\char94}`, '~': `{\char126}`, '<': `$<$`, '>': `$>$`, '|': `$|$`, '"': `\texttt{\char34}`,
	'-': `{-}`, '\'': `{'}`, '`': "{`}", '[': `{[}`, ']': `{]}`,
	'−': `$-$`, '–': `{--}`, '—': `{---}`, '‘': "{`}", '’': `{'}`, '“': "{``}", '”': `{''}`, '…': `\dots{}`,
	'°': `$^\circ$`, '×': `$\times$`, '·': `$\cdot$`, '±': `$\pm$`, '≤': `$\le$`, '≥': `$\ge$`, '≈': `$\approx$`,
	'≠': `$\ne$`, '∞': `$\infty$`, '→': `$\to$`, '²': `$^2$`, '³': `$^3$`, 'µ': `$\mu$`,
	'ß': `\ss{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`,
	'α': `$\alpha$`, 'β': `$\beta$`, 'γ': `$\gamma$`, 'δ': `$\delta$`, 'ε': `$\varepsilon$`, 'ζ': `$\zeta$`,
	'η': `$\eta$`, 'θ': `$\theta$`, 'ι': `$\iota$`, 'κ': `$\kappa$`, 'λ': `$\lambda$`, 'μ': `$\mu$`, 'ν': `$\nu$`,
	'ξ': `$\xi$`, 'π': `$\pi$`, 'ρ': `$\rho$`, 'σ': `$\sigma$`, 'τ': `$\tau$`, 'υ': `$\upsilon$`, 'φ': `$\varphi$`,
	'χ': `$\chi$`, 'ψ': `$\psi$`, 'ω': `$\omega$`, 'Γ': `$\Gamma$`, 'Δ': `$\Delta$`, 'Θ': `$\Theta$`, 'Λ': `$\Lambda$`,
	'Ξ': `$\Xi$`, 'Π': `$\Pi$`, 'Σ': `$\Sigma$`, 'Φ': `$\Phi$`, 'Ψ': `$\Psi$`, 'Ω': `$\Omega$`,
}

// texAccents holds the commands for combining marks.
var texAccents = map[rune]string{
	0x300: "`", 0x301: "'", 0x302: "^", 0x303: "~", 0x304: "=", 0x306: "u", 0x307: ".", 0x308: `"`,
	0x30a: "r", 0x30b: "H", 0x30c: "v", 0x327: "c",
}

// mostCharacters keeps a text within the widest box that TeX can make.
const mostCharacters = 300

// tex spells text so that it prints as it reads. A character that pdfLaTeX cannot set is shown by its code.
func tex(text string) string {
	runes := []rune(norm.NFC.String(plot.Printable(text)))
	if len(runes) > mostCharacters {
		runes = append(runes[:mostCharacters], '…')
	}
	var out strings.Builder
	for _, r := range runes {
		parts := []rune(norm.NFD.String(string(r)))
		switch {
		case texSymbols[r] != "":
			out.WriteString(texSymbols[r])
		case r < 0x80:
			out.WriteRune(r)
		case len(parts) == 2 && parts[0] < 0x80 && texSymbols[parts[0]] == "" && texAccents[parts[1]] != "":
			fmt.Fprintf(&out, `{\%s{%c}}`, texAccents[parts[1]], parts[0])
		default:
			fmt.Fprintf(&out, "{[%U]}", r)
		}
	}
	return out.String()
}
