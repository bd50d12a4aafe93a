package main

import (
	"bytes"
	"io"
	"log"
	"net/http"
	"sync"
)

type Site struct {
	greeting string
	views    int
	mu       sync.Mutex
	likes    int
}

func (s *Site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.views++ // want data-race
	io.WriteString(w, s.greeting)
}

func (s *Site) like(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.likes++
}

var lastPath string

func remember(w http.ResponseWriter, r *http.Request) {
	lastPath = r.URL.Path // want data-race
}

func counted(next http.HandlerFunc) http.HandlerFunc {
	calls := 0
	return func(w http.ResponseWriter, r *http.Request) {
		calls++ // want data-race
		next(w, r)
	}
}

func echo(w http.ResponseWriter, r *http.Request) {
	var body bytes.Buffer
	body.WriteString(r.URL.Path)
	w.Header().Set("Content-Type", "text/plain")
	w.Write(body.Bytes())
}

func main() {
	site := &Site{}
	site.greeting = "welcome"
	mux := http.NewServeMux()
	mux.Handle("/", site)
	mux.HandleFunc("/like", site.like)
	mux.HandleFunc("/remember", remember)
	mux.HandleFunc("/echo", counted(echo))
	log.Fatal(http.ListenAndServe("localhost:8080", mux))
}
