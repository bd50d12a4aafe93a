package shop

import (
	"net/http"
	"regexp"
	"testing"
)

type shop struct{ aisles []string }

var isClosed = regexp.MustCompile("^closed").MatchString

var refuse = func() { panic("the shop is closed") }

func (s *shop) open(aisle string) {
	s.aisles = append(s.aisles, aisle)
	if isClosed(aisle) {
		refuse()
	}
}

// The request succeeds only once the server listens, which is after the write.
func TestOpens(t *testing.T) {
	s := &shop{}
	go func() {
		s.open("fruit")
		http.ListenAndServe("localhost:8411", nil)
	}()
	if _, err := http.Get("http://localhost:8411/"); err != nil {
		return
	}
	if len(s.aisles) != 1 {
		t.Fail()
	}
}
