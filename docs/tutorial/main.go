// This program is risflow with the blocks of this folder beside the built-in ones.
package main

import "github.com/risflow/risflow/cmd/cli"

func main() { cli.Main() }
