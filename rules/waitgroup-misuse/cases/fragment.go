func fetchAll(urls []string) {
	var wg sync.WaitGroup
	for _, url := range urls {
		go func() {
			wg.Add(1) // want waitgroup-misuse:fix
			defer wg.Done()
			fetch(url)
		}()
	}
	wg.Wait()
}

func unknownGroup(group Group) {
	go func() {
		group.Add(1)
		defer group.Done()
	}()
	group.Wait()
}
