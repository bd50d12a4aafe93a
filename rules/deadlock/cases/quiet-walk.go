package main

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"path/filepath"
	"runtime"
	"sync"
)

func main() {
	paths := make(chan string)
	sums := make(chan string)
	var wg sync.WaitGroup
	for i := 0; i < runtime.NumCPU(); i++ {
		wg.Add(1)
		go func() {
			defer wg.Done()
			for p := range paths {
				sums <- fmt.Sprintf("%x", sha256.Sum256([]byte(p)))
			}
		}()
	}
	go func() {
		filepath.WalkDir("r1", func(p string, d fs.DirEntry, err error) error {
			if err != nil {
				return err
			}
			if !d.IsDir() {
				paths <- p
			}
			return nil
		})
		close(paths)
		wg.Wait()
		close(sums)
	}()
	for s := range sums {
		fmt.Println(s)
	}
}
