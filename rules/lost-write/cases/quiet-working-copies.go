package sample

import (
	"encoding/xml"
	"io"
)

type Cipher struct{ text []byte }

func (c Cipher) Flip(key byte) {
	c.text = c.text[1:]
	for len(c.text) > 0 {
		c.text[0] ^= key
		c.text = c.text[1:]
	}
}

func flipAndSend(c Cipher, w io.Writer) {
	c.Flip(7)
	w.Write(c.text)
}

type Margin struct{ width int }

func (m Margin) Pad(w io.Writer) {
	for m.width > 8 {
		io.WriteString(w, "        ")
		m.width -= 8
	}
}

func (m Margin) Narrow() {
	m.width -= 8 // want lost-write
}

func padTwice(m Margin, w io.Writer) int {
	m.Pad(w)
	return m.width
}

type Walker struct{ depth int }

func (w Walker) descend(levels []int) {
	w.depth++
	w.each(levels)
}

func (w Walker) each(levels []int) {
	if w.depth < len(levels) {
		w.descend(levels)
		levels[w.depth] = 0
	}
}

type Reply struct{ extra map[string]string }

func (r Reply) Send(w io.Writer) {
	if r.extra == nil {
		r.extra = map[string]string{}
	}
	r.extra["sent"] = "yes"
	r.flush(w)
}

func (r Reply) flush(w io.Writer) { io.WriteString(w, r.extra["sent"]) }

type Colour string

// The element is only read, although its address is passed to a decoder.
func (c *Colour) UnmarshalXML(d *xml.Decoder, element xml.StartElement) error {
	return d.DecodeElement((*string)(c), &element)
}

type Head struct{ id int }

type Record struct {
	Head
	size int
}

var heads []*Head

func fromTemplate(templates []Record) {
	record := templates[0]
	record.size = 4
	heads = append(heads, &record.Head)
}
