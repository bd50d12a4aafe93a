package main

type Team struct{ points int }

func main() {
	table := map[string]Team{"Rovers": {}}
	table["Rovers"].points += 3 // want unaddressable:fix
}
