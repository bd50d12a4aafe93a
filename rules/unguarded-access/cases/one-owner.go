// A type that changes most of its fields under no lock belongs to one goroutine, and locks only for a few callers.
package panel

import "sync"

type Pane struct {
	mu     sync.Mutex
	top    int
	title  string
	border bool
	lines  []string
}

func (p *Pane) SetTitle(title string) { p.title = title }
func (p *Pane) SetBorder(on bool)     { p.border = on }
func (p *Pane) ScrollTo(line int)     { p.top = line }

func (p *Pane) Append(line string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.lines = append(p.lines, line)
	p.top = len(p.lines) - 1
}

// This one locks, so it expects company.
func (p *Pane) Last() string {
	if len(p.lines) == 0 { // want unguarded-access:fix
		return ""
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.lines[len(p.lines)-1]
}

type Gauge struct {
	mu    sync.Mutex
	top   int
	label string
}

func (g *Gauge) SetLabel(label string) { g.label = label }

func (g *Gauge) Lower(to int) {
	g.top = to // want unguarded-access:fix
}

func (g *Gauge) Raise() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.top++
}
