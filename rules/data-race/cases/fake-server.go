package fake

import (
	"net/http"
	"net/http/httptest"
)

// A test sends its requests one after the other.
func Replying(statuses []int) *httptest.Server {
	next := 0
	return httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(statuses[next])
		next++
	}))
}
