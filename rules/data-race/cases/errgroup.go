func totalSize(names []string) (int, error) {
	var g errgroup.Group
	total := 0
	for _, name := range names {
		g.Go(func() error {
			total += len(name) // want data-race:fix
			return nil
		})
	}
	err := g.Wait()
	return total, err
}

func sizes(ctx context.Context, names []string) ([]int, error) {
	g, ctx := errgroup.WithContext(ctx)
	each := make([]int, len(names))
	for at, name := range names {
		g.Go(func() error {
			each[at] = len(name)
			return ctx.Err()
		})
	}
	if err := g.Wait(); err != nil {
		return nil, err
	}
	return slices.Clone(each), nil
}

func readTooEarly() {
	g := new(errgroup.Group)
	var title string
	g.Go(func() error {
		title = "loaded" // want data-race
		return nil
	})
	fmt.Println(title)
	g.Wait()
}

func limitedToFour(names []string) {
	var g errgroup.Group
	g.SetLimit(4)
	count := 0
	for range names {
		g.Go(func() error {
			count++ // want data-race
			return nil
		})
	}
	g.Wait()
}
