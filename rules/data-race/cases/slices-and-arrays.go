package main

import (
	"fmt"
	"os"
	"sync"
)

func appending() {
	var squares []int
	var wg sync.WaitGroup
	for n := range 4 {
		wg.Go(func() {
			squares = append(squares, n*n) // want data-race:fix
		})
	}
	wg.Wait()
}

func ownIndex(size int) {
	squares := make([]int, size)
	var wg sync.WaitGroup
	for n := range squares {
		wg.Go(func() { squares[n] = n * n })
	}
	wg.Wait()
}

func ownPart() {
	numbers := make([]int, 8)
	var wg sync.WaitGroup
	for _, part := range [][]int{numbers[:4], numbers[4:]} {
		wg.Go(func() {
			for at := range part {
				part[at]++
			}
		})
	}
	wg.Wait()
}

func sameIndex() {
	totals := make([]int, 4)
	var wg sync.WaitGroup
	for n := range 4 {
		wg.Go(func() {
			totals[0] += n // want data-race
		})
	}
	wg.Wait()
}

func constantIndices() {
	var sides [2]int
	var wg sync.WaitGroup
	wg.Go(func() { sides[0] = 1 })
	wg.Go(func() { sides[1] = 2 })
	wg.Wait()
}

func arrayCopy() [2]int {
	var sides [2]int
	var wg sync.WaitGroup
	wg.Go(func() {
		sides[1] = 2 // want data-race
	})
	snapshot := sides
	wg.Wait()
	return snapshot
}

func overlappingSlices() int {
	numbers := make([]int, 4)
	tail := numbers[2:]
	var wg sync.WaitGroup
	wg.Go(func() {
		tail[0] = 1 // want data-race
	})
	seen := numbers[2]
	wg.Wait()
	return seen
}

func lengthBesideElement() int {
	numbers := make([]int, 4)
	var wg sync.WaitGroup
	wg.Go(func() { numbers[0] = 1 })
	length := len(numbers)
	wg.Wait()
	return length
}

func header() int {
	numbers := make([]int, 4)
	var wg sync.WaitGroup
	wg.Go(func() {
		numbers = numbers[1:] // want data-race
	})
	length := len(numbers)
	wg.Wait()
	return length
}

func spareCapacity() {
	prefix := make([]string, 1, 8)
	var wg sync.WaitGroup
	for _, leaf := range []string{"a", "b"} {
		wg.Go(func() {
			path := append(prefix, leaf) // want data-race
			_ = path
		})
	}
	wg.Wait()
}

func noSpareCapacity() {
	prefix := []string{"root"}
	var wg sync.WaitGroup
	for _, leaf := range []string{"a", "b"} {
		wg.Go(func() {
			path := append(prefix, leaf)
			_ = path
		})
	}
	wg.Wait()
}

func copying() (sum int) {
	numbers := make([]int, 2)
	var wg sync.WaitGroup
	wg.Go(func() {
		copy(numbers, []int{1, 2}) // want data-race
	})
	for _, n := range numbers {
		sum += n
	}
	wg.Wait()
	return sum
}

func main() {
	appending()
	ownIndex(len(os.Args) + 3)
	ownPart()
	sameIndex()
	constantIndices()
	fmt.Println(arrayCopy(), overlappingSlices(), lengthBesideElement(), header(), copying())
	spareCapacity()
	noSpareCapacity()
}
