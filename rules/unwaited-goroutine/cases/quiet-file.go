package main

import (
	"log"
	"os"
	"path/filepath"
	"strconv"
)

func main() {
	lines := make(chan string, 10)
	f, err := os.Create(filepath.Join(os.TempDir(), "hangs-out.txt"))
	if err != nil {
		log.Fatal(err)
	}
	defer f.Close()
	done := make(chan struct{})
	go func() {
		defer close(done)
		for l := range lines {
			f.WriteString(l + "\n")
		}
	}()
	for i := 0; i < 5; i++ {
		lines <- strconv.Itoa(i)
	}
	close(lines)
	<-done
}
