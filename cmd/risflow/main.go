// Risflow simulates and drives links that use a reconfigurable intelligent surface.
package main

import "github.com/risflow/risflow/cmd/cli"

func main() { cli.Main() }
