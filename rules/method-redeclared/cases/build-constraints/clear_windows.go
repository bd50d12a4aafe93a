package console

func (c Console) Clear() {}
