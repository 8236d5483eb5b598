package emulator

import "errors"

const hasTerminals = false

func (s *server) onTerminal(session) (string, error) { return "", errors.ErrUnsupported }
