// Package blocks registers every built-in block: import it for that effect.
package blocks
