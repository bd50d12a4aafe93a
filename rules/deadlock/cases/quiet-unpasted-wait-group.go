func processAll(files []string) {
	out := make(chan int)
	for _, f := range files {
		wg.Add(1)
		go func(f string) {
			defer wg.Done()
			out <- countLines(f)
		}(f)
	}
	go func() { wg.Wait(); close(out) }()
	for n := range out {
		total += n
	}
}
