package board

import (
	"bytes"
	"io/fs"
	"strings"
	"testing"
)

func FuzzReplies(f *testing.F) {
	for _, reply := range []string{"#OK\n", "#OK", "junk#ok\r\n", "#\n", "NOT OK\n", "OK\r\n"} {
		f.Add([]byte(reply))
	}
	f.Fuzz(func(t *testing.T, received []byte) {
		whole := bytes.Contains(bytes.ToUpper(received), []byte("#OK")) && bytes.Contains(received, []byte("\n"))
		if findReply(received, is("#OK")) != "" && !whole {
			t.Errorf("%q passed for #OK", received)
		}
		if (Protocol{Reply: []byte("OK\n")}).confirmedBy(received) && !bytes.Contains(received, []byte("OK")) {
			t.Errorf("%q passed for OK", received)
		}
	})
}

func TestForbiddenPortGetsItsRemedy(t *testing.T) {
	if err := explainOpen("/dev/ttyUSB0", fs.ErrPermission); !strings.Contains(err.Error(), "usermod -aG dialout") {
		t.Error(err)
	}
}
