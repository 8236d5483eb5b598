// Package detector has the blocks that decide which bits were sent. They see the received signal
// and what the receiver believes of the channel, never the sent bits or the true channel.
package detector
