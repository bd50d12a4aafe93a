package main

import (
	"bytes"
	"fmt"
	"io"
)

func trace(out io.Writer) {
	if out != nil {
		io.WriteString(out, "step")
	}
}

func passed(verbose bool) {
	var buffer *bytes.Buffer
	if verbose {
		buffer = new(bytes.Buffer)
	}
	trace(buffer) // want typed-nil
}

func declaredAsInterface(verbose bool) {
	var out io.Writer
	if verbose {
		out = new(bytes.Buffer)
	}
	trace(out)
}

func inAny() bool {
	var count *int
	var value any = count // want typed-nil
	return value == nil
}

func neverCompared() {
	var count *int
	fmt.Println(count)
}

type Cache interface{ Get(key string) string }

type Disk[T any] struct{ root string }

func (d *Disk[T]) Get(key string) string { return d.root + key }

var _ Cache = (*Disk[int])(nil)

type Server struct{ cache Cache }

func (s *Server) Serve() string {
	if s.cache == nil {
		return "fresh"
	}
	return s.cache.Get("page")
}

func inField() string {
	var disk *Disk[string]
	s := &Server{cache: disk} // want typed-nil
	return s.Serve()
}

func main() {}
