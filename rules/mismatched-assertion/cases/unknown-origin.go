package events

import "context"

type Opened struct{ Path string }

func Sample() any { return &Opened{"/"} }

// Any importer can call this, with either form.
func PathOf(event any) string {
	if opened, ok := event.(Opened); ok {
		return opened.Path
	}
	return ""
}

func FromContext(ctx context.Context) bool {
	_, ok := ctx.Value("event").(Opened)
	return ok
}
