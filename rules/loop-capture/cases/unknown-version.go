// go unknown

for _, order := range orders {
	go func() {
		ship(order) // want loop-capture:fix
	}()
}

var g errgroup.Group
for _, parcel := range parcels {
	g.Go(func() error {
		return weigh(parcel) // want loop-capture:fix
	})
}

for _, order := range orders {
	go ship(order)
	retry(func() { ship(order) })
}
