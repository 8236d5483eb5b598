package board

// lockPort has nothing to do: Windows gives a port to one program at a time.
func lockPort(string) (unlock func(), err error) { return func() {}, nil }
