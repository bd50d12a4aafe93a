package main

import (
	"bytes"
	"container/list"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"hash"
	"io"
	"log"
	"math/rand"
	"regexp"
	"sort"
	"strings"
	"sync"
)

func twice(work func()) {
	var wg sync.WaitGroup
	wg.Go(work)
	wg.Go(work)
	wg.Wait()
}

func unsafeToShare() {
	var buffer bytes.Buffer
	twice(func() {
		buffer.WriteString("a") // want data-race
	})

	var text strings.Builder
	twice(func() {
		fmt.Fprint(&text, "a") // want data-race
	})

	dice := rand.New(rand.NewSource(1))
	twice(func() {
		dice.Intn(6) // want data-race
	})

	var digest hash.Hash = sha256.New()
	twice(func() {
		digest.Write([]byte("a")) // want data-race
	})

	queue := list.New()
	twice(func() {
		queue.PushBack(1) // want data-race
	})

	numbers := []int{3, 2, 1}
	twice(func() {
		sort.Ints(numbers) // want data-race
	})

	var decoded struct{ Port int }
	twice(func() {
		json.Unmarshal([]byte(`{"Port": 1}`), &decoded) // want data-race
	})
}

func safeToShare() {
	logger := log.New(io.Discard, "", 0)
	pattern := regexp.MustCompile("a+")
	pool := sync.Pool{New: func() any { return new(bytes.Buffer) }}
	filled := bytes.NewBufferString("full")
	sorted := []int{1, 2, 3}
	twice(func() {
		logger.Print(rand.Intn(6), pattern.MatchString("a"), filled.Len(), sort.SearchInts(sorted, 2))
		buffer := pool.Get().(*bytes.Buffer)
		buffer.WriteString("a")
		pool.Put(buffer)
	})
}

type Status struct{ Step int }

func printed() {
	status := &Status{}
	var wg sync.WaitGroup
	wg.Go(func() {
		status.Step++ // want data-race
	})
	fmt.Printf("%v\n", status)
	wg.Wait()
}

func addressPrinted() {
	status := &Status{}
	var wg sync.WaitGroup
	wg.Go(func() { status.Step++ })
	fmt.Printf("%p %T\n", status, status)
	wg.Wait()
}

func main() {
	unsafeToShare()
	safeToShare()
	printed()
	addressPrinted()
}
