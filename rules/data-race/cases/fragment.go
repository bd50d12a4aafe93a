failed := 0
var wg sync.WaitGroup
for _, address := range addresses {
	wg.Add(1)
	go func() {
		defer wg.Done()
		if address == "" {
			failed++ // want data-race:fix
		}
	}()
}
wg.Wait()
