package main

import (
	"fmt"
	"net/http"
)

func main() {
	http.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) { fmt.Fprintln(w, "hello") })
	go http.ListenAndServe(":8080", nil) // want unwaited-goroutine
	fmt.Println("listening")
}
