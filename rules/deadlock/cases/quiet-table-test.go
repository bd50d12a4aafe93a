package lib

import "testing"

type Notifier struct{ C chan string }

func (n *Notifier) Notify(s string) {
	if s != "" {
		n.C <- s
	}
}

func TestNotify(t *testing.T) {
	for _, tc := range []struct{ name, in string }{{"word", "hi"}, {"empty", " "}} {
		t.Run(tc.name, func(t *testing.T) {
			n := &Notifier{C: make(chan string)}
			go n.Notify(tc.in)
			if got := <-n.C; got != tc.in {
				t.Errorf("got %q", got)
			}
		})
	}
}
