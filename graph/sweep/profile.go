package sweep

// Share is one block's part of the time that all blocks took.
type Share struct {
	Block string
	Share float64 // from 0 to 1
}
