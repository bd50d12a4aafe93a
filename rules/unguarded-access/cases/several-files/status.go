package gate

func (gate *Gate) IsOpen() bool {
	return gate.open // want unguarded-access:fix
}
