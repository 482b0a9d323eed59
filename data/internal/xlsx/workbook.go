// Package xlsx streams the cells of a workbook (ECMA-376, part 1, §18).
//
// excelize's streaming reader drops the type and format of each cell. Without
// them the text "1.234" looks like the number, a date like a count of days, and
// the id 007 like 7.
package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/headrace/headrace/data/internal/source"
)

const (
	// maxPartBytes limits the XML of one sheet, which is several times its text.
	maxPartBytes = 4 * source.MaxBytes
	// maxElementBytes is far above the 32,767 characters of a cell.
	maxElementBytes = 16 << 20
)

// A Sheet is one worksheet of a workbook.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// A Workbook is an open xlsx file.
type Workbook struct {
	Sheets []Sheet

	parts    map[string]*zip.File
	strings  []string
	formats  []format // by cell style
	date1904 bool
}

// Open reads the list of sheets, and the text and formats that they share.
func Open(data []byte) (*Workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	w := &Workbook{parts: map[string]*zip.File{}}
	for _, f := range archive.File {
		if f.UncompressedSize64 > maxPartBytes {
			return nil, errors.New("a part of the workbook is over the limit of 4 GiB, unpacked; save the table as CSV")
		}
		w.parts[strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/"))] = f
	}
	switch {
	case w.parts["content.xml"] != nil || w.parts["xl/workbook.bin"] != nil:
		return nil, errors.New("this is an .ods or .xlsb workbook; save it as .xlsx, or run: soffice --convert-to xlsx FILE")
	case w.parts["xl/workbook.xml"] == nil:
		return nil, errors.New("this zip archive is neither a workbook nor a single table; unpack it and name the table")
	}
	if err := w.readParts(); err == source.ErrTooLarge {
		return nil, err
	} else if err != nil {
		return nil, damaged(err)
	}
	return w, nil
}

func damaged(err error) error {
	return fmt.Errorf("the workbook is damaged or cut short (%w); open it and save it again", err)
}

func (w *Workbook) readParts() error {
	targets := map[string]string{} // by id, and by the last word of the type
	err := w.walk("xl/_rels/workbook.xml.rels", func(_ *xml.Decoder, e xml.StartElement) error {
		target := attr(e, "Target")
		if !strings.HasPrefix(target, "/") {
			target = "/xl/" + target
		}
		target = strings.ToLower(path.Clean(target)[1:])
		if kind := path.Base(attr(e, "Type")); kind == "worksheet" {
			targets[attr(e, "Id")] = target
		} else {
			targets["/"+kind] = target
		}
		return nil
	})
	if err != nil {
		return err
	}
	err = w.walk("xl/workbook.xml", func(_ *xml.Decoder, e xml.StartElement) error {
		if v := attr(e, "date1904"); v == "1" || v == "true" {
			w.date1904 = true
		}
		if part := targets[attr(e, "id")]; e.Name.Local == "sheet" && part != "" {
			state := attr(e, "state")
			hidden := state == "hidden" || state == "veryHidden"
			w.Sheets = append(w.Sheets, Sheet{Name: attr(e, "name"), Hidden: hidden, part: part})
		}
		return nil
	})
	if err != nil {
		return err
	}
	if part := targets["/styles"]; w.parts[part] != nil {
		if err := w.readFormats(part); err != nil {
			return err
		}
	}
	if part := targets["/sharedStrings"]; w.parts[part] != nil {
		if w.parts[part].UncompressedSize64 > source.MaxBytes {
			return source.ErrTooLarge
		}
		return w.walk(part, func(d *xml.Decoder, e xml.StartElement) error {
			if e.Name.Local != "si" {
				return nil
			}
			text, _, err := content(d)
			w.strings = append(w.strings, unescape(text))
			return err
		})
	}
	return nil
}

// walk calls visit at the start of each element of a part.
func (w *Workbook) walk(part string, visit func(*xml.Decoder, xml.StartElement) error) error {
	f := w.parts[part]
	if f == nil {
		return fmt.Errorf("%s is missing", part)
	}
	r, err := f.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	root := ""
	closed := false
	limited := &io.LimitedReader{R: r}
	for d := xml.NewDecoder(limited); ; {
		limited.N = maxElementBytes
		token, err := d.RawToken()
		switch e := token.(type) {
		case xml.StartElement:
			root = cmp.Or(root, e.Name.Local)
			err = visit(d, e)
		case xml.EndElement:
			closed = e.Name.Local == root
		}
		if err == io.EOF && closed {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

func attr(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// content reads to the end of a cell or a shared string and returns its value,
// without phonetic guides. uncalculated reports a formula with no saved result.
func content(d *xml.Decoder) (text string, uncalculated bool, err error) {
	var b strings.Builder
	var wanted, phonetic, formula bool
	for depth := 1; depth > 0; {
		token, err := d.RawToken()
		if err != nil {
			return "", false, err
		}
		switch e := token.(type) {
		case xml.StartElement:
			depth++
			wanted = e.Name.Local == "v" || e.Name.Local == "t"
			phonetic = phonetic || e.Name.Local == "rPh"
			formula = formula || e.Name.Local == "f"
		case xml.EndElement:
			depth--
			wanted = false
			phonetic = phonetic && e.Name.Local != "rPh"
		case xml.CharData:
			if wanted && !phonetic {
				b.Write(e)
			}
		}
	}
	return b.String(), formula && b.Len() == 0, nil
}
