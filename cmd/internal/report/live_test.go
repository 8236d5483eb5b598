package report

import (
	"net/http"
	"strings"
	"testing"
)

func TestLivePageIsLocalAndReadOnly(t *testing.T) {
	s, err := Serve(func() Live { return Live{} })
	if err != nil {
		t.Fatal(err)
	}
	if !strings.HasPrefix(s.URL, "http://127.0.0.1:") {
		t.Errorf("serving at %s", s.URL)
	}
	ask := func(method, path, host string) (int, error) {
		request, _ := http.NewRequest(method, s.URL+path, nil)
		request.Host, request.Close = host, true // the header alone: the request still goes to this server
		response, err := new(http.Transport).RoundTrip(request)
		if err != nil {
			return 0, err
		}
		return response.StatusCode, response.Body.Close()
	}
	for _, test := range []struct {
		method, path, host string
		want               int
	}{
		{"GET", "", "", 200}, {"GET", "", "localhost:9000", 200}, {"GET", "", "[::1]:9000", 200},
		{"GET", "", "other.invalid", 403}, {"GET", "", "127.0.0.1.invalid:80", 403},
		{"POST", "", "", 405}, {"PUT", "", "", 405}, {"DELETE", "", "", 405}, {"GET", "journal", "", 404},
	} {
		if got, err := ask(test.method, test.path, test.host); got != test.want {
			t.Errorf("%+v: got %d, %v", test, got, err)
		}
	}
	s.Close(nil)
	if _, err := ask("GET", "", ""); err == nil {
		t.Error("the server answers after Close")
	}
}
