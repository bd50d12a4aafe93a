package lib

import (
	"sync/atomic"
	"time"
)

type Metronome struct {
	t     *time.Ticker
	beats atomic.Int64
}

func NewMetronome() *Metronome {
	m := &Metronome{t: time.NewTicker(time.Second)}
	go func() {
		for range m.t.C {
			m.beats.Add(1)
		}
	}()
	return m
}

func (m *Metronome) Stop() { m.t.Stop() }

func (m *Metronome) Resume() { m.t.Reset(time.Second) }
