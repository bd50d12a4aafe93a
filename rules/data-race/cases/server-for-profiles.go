package main

import (
	"fmt"
	"net/http"
)

var greeting, version string

func main() {
	http.HandleFunc("/version", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, version) })
	go http.ListenAndServe("localhost:6060", nil)
	version = "1" // want data-race

	// The first server does not have this route.
	mux := http.NewServeMux()
	mux.HandleFunc("/", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, greeting) })
	greeting = "hello"
	http.ListenAndServe(":8080", mux)
}
