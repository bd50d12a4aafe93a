package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"sort"
	"strings"
	"time"
)

var ErrOnLoan = errors.New("already on loan")

type Loan struct {
	Reader string    `json:"reader"`
	Due    time.Time `json:"due"`
	Late   bool      `json:"late"`
}

type Book struct {
	Title string `json:"title"`
	Loan  *Loan  `json:"loan,omitempty"`
	Lent  int    `json:"lent"`
}

func (b *Book) String() string {
	if b.Loan == nil {
		return b.Title
	}
	return fmt.Sprintf("%s (with %s)", b.Title, b.Loan.Reader)
}

type Catalogue interface {
	Lend(title, reader string) error
	Search(word string) []Book
}

type Library struct {
	books map[string]Book
	term  time.Duration
}

func NewLibrary(titles ...string) *Library {
	l := &Library{books: map[string]Book{}, term: 21 * 24 * time.Hour}
	for _, title := range titles {
		l.books[title] = Book{Title: title}
	}
	return l
}

func (l *Library) Lend(title, reader string) error {
	book, ok := l.books[title]
	if !ok {
		return fmt.Errorf("no book %q", title)
	}
	if book.Loan != nil {
		return fmt.Errorf("%s: %w", title, ErrOnLoan)
	}
	book.Loan = &Loan{Reader: reader, Due: time.Now().Add(l.term)}
	book.Lent++
	return nil
}

func (l *Library) Search(word string) []Book {
	var found []Book
	for _, book := range l.books {
		if strings.Contains(strings.ToLower(book.Title), word) {
			found = append(found, book)
		}
	}
	sort.Slice(found, func(i, j int) bool { return found[i].Title < found[j].Title })
	return found
}

func (l *Library) Export(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(l.books)
}

func main() {
	library := NewLibrary("The Salt Road", "Salt and Iron", "Field Notes")
	var catalogue Catalogue = library
	for _, reader := range []string{"desk-1", "desk-2"} {
		switch err := catalogue.Lend("Field Notes", reader); {
		case errors.Is(err, ErrOnLoan):
			fmt.Println(reader, "must wait")
		case err != nil:
			fmt.Fprintln(os.Stderr, err)
		}
	}
	for _, book := range catalogue.Search("salt") {
		fmt.Println(book)
	}
	if err := library.Export(os.Stdout); err != nil {
		os.Exit(1)
	}
}
