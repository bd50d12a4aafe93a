package journal

import (
	"io"
	"os"
	"sync"
)

type Journal struct {
	mu      sync.Mutex
	last    int
	entries []string
}

func (j *Journal) Record(entry string) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.entries = append(j.entries, entry)
	j.last++
}

// The package asks this only while it builds a replica.
func (j *Journal) Position() int { return j.last }

func (j *Journal) Length() int {
	return len(j.entries) // want unguarded-access:fix
}

type Replica struct{ from int }

func NewReplica(j *Journal) *Replica { return &Replica{from: j.Position()} }

type Terminal struct {
	mu  sync.Mutex
	in  io.Reader
	out io.Writer
}

func (t *Terminal) Start(resized chan struct{}) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.in = os.Stdin
	go func() { <-resized }()
}

// It is of no use before Start.
func (t *Terminal) Read(p []byte) (int, error) { return t.in.Read(p) }

func (t *Terminal) Redirect(out io.Writer) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.out = out
}

func (t *Terminal) Write(p []byte) (int, error) {
	return t.out.Write(p) // want unguarded-access
}
