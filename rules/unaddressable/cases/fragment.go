type Stock struct{ count int }

shelves := map[string]Stock{}
shelves["top"].count = 2 // want unaddressable:fix

remote := map[string]catalog.Item{}
remote["a"].Count = 1
remote["a"].Reserve()
inventory["a"].count = 1
lookup("a").count = 1
lookup("a").Reserve()
