// Package codebook has the blocks that design codewords from the channel estimate.
// They design ideal patterns; the controller then makes of them what the hardware can.
package codebook
