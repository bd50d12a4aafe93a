package main

import (
	"fmt"
	"strings"
	"sync"
)

type Index struct {
	mu    sync.Mutex
	words map[string]int
	pages int
}

func (x *Index) Add(page string) {
	x.mu.Lock()
	defer x.mu.Unlock()
	for _, word := range strings.Fields(page) {
		x.words[word]++
	}
	x.pages++
}

func (x *Index) Pages() int {
	return x.pages
}

func main() {
	index := &Index{words: map[string]int{}}
	var wg sync.WaitGroup
	for _, page := range []string{"red kite", "grey heron", "red grouse"} {
		wg.Add(1)
		go func() {
			defer wg.Done()
			index.Add(page)
		}()
	}
	fmt.Println("so far:", index.Pages())
	wg.Wait()
}
