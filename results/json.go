package results

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
)

// WriteJSON writes a value as indented JSON. A Result's paths come one a line,
// since indenting tens of thousands takes longer than their analysis.
func WriteJSON(w io.Writer, value any) error {
	r, isResult := value.(*Result)
	if !isResult || len(r.Paths) == 0 {
		return newEncoder(w, "  ").Encode(value)
	}
	var part bytes.Buffer
	rest := *r
	rest.Paths = nil
	if err := newEncoder(&part, "  ").Encode(&rest); err != nil {
		return err
	}
	out, encoder := bufio.NewWriterSize(w, 64<<10), newEncoder(&part, "")
	// A bufio.Writer keeps its first error for Flush.
	emit := func(drop, add string) {
		part.Truncate(part.Len() - len(drop))
		part.WriteString(add)
		_, _ = part.WriteTo(out)
	}
	emit("\n}\n", ",\n  \"paths\": [\n    ")
	for i := range r.Paths {
		if err := encoder.Encode(&r.Paths[i]); err != nil {
			return err
		}
		if i+1 < len(r.Paths) {
			emit("\n", ",\n    ")
		}
	}
	emit("", "  ]\n}\n")
	return out.Flush()
}

func newEncoder(w io.Writer, indent string) *json.Encoder {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	return encoder
}

func encodeJSON(value any) func(io.Writer) error {
	return func(w io.Writer) error { return WriteJSON(w, value) }
}
