package source

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
)

func TestEncodings(t *testing.T) {
	in := func(enc encoding.Encoding, text string) string {
		encoded, err := enc.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return encoded
	}
	const source, want = "MOVE 'é' TO größe\nEXIT.\n", `MOVE "é" TO GRÖßE EXIT .`
	records := strings.ReplaceAll(cards("* NOTE|PROG0001", " MOVE 'é' TO größe|PROG0002", " EXIT.|PROG0003"), "\n", "")
	check(t, []example{
		{name: "empty"},
		{name: "UTF-8", source: source, want: want},
		{name: "UTF-8 with a mark", source: "\uFEFF" + source, want: want},
		{name: "CRLF", source: strings.ReplaceAll(source, "\n", "\r\n"), want: want},
		{name: "CR", source: strings.ReplaceAll(source, "\n", "\r"), want: want},
		{name: "no final newline", source: strings.TrimSpace(source), want: want},
		{name: "Ctrl-Z", source: source + "\x1a", want: want},
		{name: "UTF-16LE", source: in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), source), want: want},
		{name: "UTF-16BE", source: in(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), source), want: want},
		{name: "UTF-16LE unmarked", source: in(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), source), want: want},
		{name: "UTF-16BE unmarked", source: in(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), source), want: want},
		{name: "Windows-1252 keeps its bytes", source: "MOVE '\xE9\x81 \x80' N'\x80' TO caf\xE9", want: `MOVE "\xe9\x81 \x80" N<20AC> TO CAFÉ`},
		{name: "Windows-1252 named", source: in(charmap.Windows1252, source), opts: Options{Encoding: "cp1252"}, want: want},
		{name: "EBCDIC records", source: in(charmap.CodePage037, records), want: want},
		{name: "EBCDIC lines", source: in(charmap.CodePage037, strings.ReplaceAll(source, "\n", "\u0085")), want: want},
		{name: "ASCII records", source: records, want: want},
		{name: "one long line", source: strings.Repeat("MOVE ABC ", 80), want: strings.TrimSpace(strings.Repeat("MOVE ABC ", 80))},
		{name: "Shift-JIS counts double columns", opts: Options{Encoding: "shift-jis"}, want: `MOVE "表" TO 名前 .`,
			source: in(japanese.ShiftJIS, "000100 MOVE '表' TO 名前."+strings.Repeat(" ", 47)+"PROG0001\n")},
		{name: "UTF-8 padded by bytes", source: cards(" EXIT|PROG0001") + "000200 'éé'" + strings.Repeat(" ", 59) + "PROG0002\n", want: `EXIT "éé"`},
		{name: "a copybook in another encoding", source: "COPY B.", files: map[string]string{"src/B": in(charmap.CodePage037, records)}, want: want},
		{name: "no-break spaces", source: strings.Repeat("\u00A0", 6) + "* NOTE\n       MOVE\u00A0'a\u00A0b'\u200B", want: `MOVE "a\u00a0b"`},
		{name: "tabs", source: "000100* NOTE\n\tMOVE 'a\tb'\n\f\n", want: `MOVE "a b"`},
		{name: "binary", source: strings.Repeat("\x7FELF\x01\x02\x00\x00", 20), messages: "0:0: error: this is not a text file"},
		{name: "unknown encoding", source: "EXIT", opts: Options{Encoding: "morse"}, messages: `0:0: error: unknown encoding "morse"`},
		{name: "wrong encoding", source: "\n'\xE9'", opts: Options{Encoding: "utf-8"}, messages: "0:0: error: line 2 is not valid utf-8"},
	})
}
