package main

import (
	"errors"
	"fmt"
	"io"
	"os"
)

var errNoPrinter = errors.New("no printer")

type Till struct{ printer io.Writer }

func (t *Till) ready() error {
	if t.printer == nil {
		return errNoPrinter
	}
	return nil
}

func (t *Till) Receipt() error {
	if err := t.ready(); err != nil {
		return err
	}
	_, err := t.printer.Write([]byte("paid"))
	return err
}

func (t *Till) Refund() { t.printer.Write([]byte("refunded")) }

func filledByErrorsAs(err error) {
	var slow interface{ Timeout() bool }
	if errors.As(err, &slow) {
		fmt.Println(slow.Timeout())
	}
}

func main() {
	filledByErrorsAs(os.ErrDeadlineExceeded)
	var till Till
	fmt.Println(till.Receipt())
	till.Refund() // want nil-field
}
