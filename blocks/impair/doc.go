// Package impair does to a waveform what radios and the air do. Each effect is a function of a
// sample's position in the stream, so none depends on where the stream is cut into frames.
package impair
