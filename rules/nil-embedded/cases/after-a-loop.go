package main

import (
	"log"
	"os"
)

type Playlist struct {
	*log.Logger
	tracks []string
}

func newPlaylist() *Playlist { return &Playlist{} }

func (p *Playlist) Queue(track string) { p.tracks = append(p.tracks, track) }

func fromLiteral(tracks []string) {
	p := &Playlist{}
	for _, track := range tracks {
		p.Queue(track)
	}
	p.Println("queued") // want nil-embedded
}

func fromConstructor(tracks []string) {
	p := newPlaylist()
	for _, track := range tracks {
		p.Queue(track)
	}
	p.Println("queued") // want nil-embedded
}

func setInTheLoop(tracks []string) {
	p := &Playlist{}
	for _, track := range tracks {
		p.Logger = log.New(os.Stderr, track, 0)
	}
	p.Println("queued")
}

func previousOne(tracks []string) {
	var previous *Playlist
	for _, track := range tracks {
		p := &Playlist{}
		if previous != nil {
			previous.Println(track)
		}
		p.Logger = log.Default()
		previous = p
	}
}

func main() {
	setInTheLoop(os.Args)
	previousOne(os.Args)
	fromLiteral(os.Args)
	fromConstructor(os.Args)
}
