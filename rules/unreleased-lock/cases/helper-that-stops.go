package cluster

import (
	"sync"
	"testing"
)

type Node struct {
	mu   sync.Mutex
	logs []string
}

func fail(t *testing.T, why string) {
	t.Log(why)
	t.FailNow()
}

// The helper never returns, so no path unlocks twice.
func Check(t *testing.T, n *Node) {
	n.mu.Lock()
	if len(n.logs) == 0 {
		n.mu.Unlock()
		fail(t, "no logs")
	}
	n.mu.Unlock()
}
