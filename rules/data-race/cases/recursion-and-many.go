package main

import (
	"fmt"
	"sync"
)

func visit(depth int, visited *int, wg *sync.WaitGroup) {
	defer wg.Done()
	*visited++ // want data-race
	for child := 0; depth > 0 && child < 2; child++ {
		wg.Add(1)
		go visit(depth-1, visited, wg)
	}
}

func sum(numbers []int) int {
	if len(numbers) == 1 {
		return numbers[0]
	}
	var left int
	var wg sync.WaitGroup
	wg.Go(func() { left = sum(numbers[:len(numbers)/2]) })
	right := sum(numbers[len(numbers)/2:])
	wg.Wait()
	return left + right
}

func hundred() {
	var mu sync.Mutex
	var wg sync.WaitGroup
	guarded, bare := 0, 0
	for range 100 {
		wg.Go(func() {
			bare++ // want data-race:fix
			mu.Lock()
			guarded++
			mu.Unlock()
		})
	}
	wg.Wait()
}

func main() {
	visited := 0
	var wg sync.WaitGroup
	wg.Add(1)
	visit(4, &visited, &wg)
	wg.Wait()
	fmt.Println(sum([]int{1, 2, 3, 4}))
	hundred()
}
