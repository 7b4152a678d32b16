package plots

import (
	"bytes"
	"fmt"
	"image"
	"math"
	"strings"
	"unicode"

	"git.sr.ht/~sbinet/gg"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// pngDPI is what publishers ask of a raster figure.
const pngDPI = 300

func encode(f *figure, format Format) (data []byte, err error) {
	// gonum/plot reports trouble by panicking, which must not lose a long run's tables.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	width, height := f.width(), f.height()
	var canvas vg.CanvasWriterTo
	switch format {
	case PNG:
		canvas = newPNGCanvas(width, height)
	case SVG:
		canvas = vgsvg.New(width, height)
	case PDF:
		canvas = newPDFCanvas(width, height)
	default:
		return nil, fmt.Errorf("unknown format %q; use png, svg or pdf", format)
	}
	f.draw(draw.NewCanvas(typesetter{Canvas: canvas, viewerHasFonts: format == SVG}, width, height))
	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return nil, err
	}
	if format == SVG {
		// Arial and Helvetica have the same widths, and are on machines that lack Liberation.
		const family = `style="font-family:Liberation Sans`
		return bytes.ReplaceAll(out.Bytes(), []byte(family), []byte(family+",Arial,Helvetica,sans-serif")), nil
	}
	return out.Bytes(), nil
}

// newPNGCanvas brings its own context, since vgimg would allocate the image twice.
func newPNGCanvas(width, height vg.Length) vgimg.PngCanvas {
	context := gg.NewContext(int(math.Round(width.Dots(pngDPI))), int(math.Round(height.Dots(pngDPI))))
	context.SetLineCapButt()
	context.InvertY()
	pixels := context.Image().(*image.RGBA)
	return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseImageWithContext(pixels, context), vgimg.UseDPI(pngDPI))}
}

// typesetter sets L_M and L_R with subscripts, and shows a box for a character
// that would otherwise vanish or spoil the file.
type typesetter struct {
	vg.Canvas
	viewerHasFonts bool
}

func (t typesetter) FillString(face font.Face, at vg.Point, s string) {
	var buffer sfnt.Buffer
	s = strings.Map(func(r rune) rune {
		if glyph, _ := face.Face.GlyphIndex(&buffer, r); !unicode.IsGraphic(r) || glyph == 0 && !t.viewerHasFonts {
			return '□'
		}
		return r
	}, s)

	subscript := face
	subscript.Font.Size *= 0.72
	written := 0
	for i := range len(s) {
		if startsSymbol(s, i) {
			at.X += t.fill(face, at, s[written:i+1])
			at.X += t.fill(subscript, at.Sub(vg.Point{Y: face.Font.Size / 6}), s[i+2:i+3])
			written = i + len("L_M")
		}
	}
	t.fill(face, at, s[written:])
}

// startsSymbol reports whether L_M or L_R stands at i as a word, not in a user's name.
func startsSymbol(s string, i int) bool {
	if i > 0 && s[i-1] != ' ' {
		return false
	}
	word, _, _ := strings.Cut(s[i:], " ")
	return word == "L_M" || word == "L_R"
}

// fill returns the width of s. It steps over leading spaces, which SVG would drop.
func (t typesetter) fill(face font.Face, at vg.Point, s string) vg.Length {
	if visible := strings.TrimLeft(s, " "); visible != "" {
		at.X += face.Width(s[:len(s)-len(visible)])
		t.Canvas.FillString(face, at, visible)
	}
	return face.Width(s)
}
