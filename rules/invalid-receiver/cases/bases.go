package main

import (
	"net/http"
	"time"
)

type Track struct{}

type TrackRef *Track

type Span = time.Duration

type Length time.Duration

type Song = Track

type Player interface{ Play() }

type Handler func()

type Tracks []Track

func (t TrackRef) Skip() {} // want invalid-receiver

func (t **Track) Rewind() {} // want invalid-receiver

func (n int) IsEven() bool { return true } // want invalid-receiver

func (e error) Code() int { return 0 } // want invalid-receiver

func (t time.Time) IsLunch() bool { return true } // want invalid-receiver

func (r *http.Request) User() string { return "" } // want invalid-receiver

func (s Span) Beats() int { return 0 } // want invalid-receiver

func (t []Track) Shuffle() {} // want invalid-receiver

func (m map[string]int) Sum() {} // want invalid-receiver

func (p *Player) Pause() {} // want invalid-receiver

func (l Length) Beats() int { return 0 }

func (s *Song) Play() {}

func (h Handler) Play() {}

func (t Tracks) Shuffle() {}

func main() {}
