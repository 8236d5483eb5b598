// Package shell writes words so that a POSIX shell reads them back unchanged.
package shell

import (
	"regexp"
	"strings"
)

// plainWord leaves out a leading "=", which zsh expands.
var plainWord = regexp.MustCompile(`^[\w@%+:,./-][\w@%+=:,./-]*$`)

// Join returns a command line, with quotes around the words that need them.
func Join(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		if quoted[i] = word; !plainWord.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
