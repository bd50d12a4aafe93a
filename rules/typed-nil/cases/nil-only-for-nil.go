package transport

import (
	"errors"
	"fmt"
	"os"
)

type Permanent struct{ cause error }

func (p *Permanent) Error() string { return "permanent: " + p.cause.Error() }

func permanent(cause error) *Permanent {
	if cause == nil {
		return nil
	}
	return &Permanent{cause}
}

var errClosed = errors.New("closed")

func Refuse(name string) error { return permanent(fmt.Errorf("no host %q", name)) }
func Closed() error            { return permanent(errClosed) }

func Remove(name string) error {
	return permanent(os.Remove(name)) // want typed-nil
}
