package main

func worker(id int, jobs <-chan int, results chan<- int) {
	for j := range jobs {
		results <- j * 2
	}
}

func main() {
	const total = 1000
	jobs, results := make(chan int, 100), make(chan int, 100)
	for w := 1; w <= 8; w++ {
		go worker(w, jobs, results)
	}
	go func() {
		for j := 1; j <= total; j++ {
			jobs <- j
		}
		close(jobs)
	}()
	for a := 1; a <= total; a++ {
		<-results
	}
}
