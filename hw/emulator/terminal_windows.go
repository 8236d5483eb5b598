package emulator

import "errors"

const hasTerminals = false

func (s *server) onTerminal(handler) (string, error) { return "", errors.ErrUnsupported }
