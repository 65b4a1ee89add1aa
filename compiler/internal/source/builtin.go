package source

import (
	"fmt"
	"strings"
)

// builtinCopybook returns a copybook that needs no file, or nil.
func builtinCopybook(name string) []byte {
	if strings.TrimSuffix(strings.ToLower(name), ".cpy") != "screenio" {
		return nil
	}
	var text []byte
	// Each line suits every reference format.
	series := func(prefix string, first int, names string) {
		for i, name := range strings.Fields(names) {
			text = fmt.Appendf(text, "       78 COB-%s-%s VALUE %d.\n", prefix, name, first+i)
		}
	}
	series("COLOR", 0, "BLACK BLUE GREEN CYAN RED MAGENTA YELLOW WHITE")
	series("SCR", 0, "OK")
	for n := 1; n <= 64; n++ {
		series("SCR", 1000+n, fmt.Sprint("F", n))
	}
	series("SCR", 2001, "PAGE-UP PAGE-DOWN KEY-UP KEY-DOWN ESC PRINT TAB BACK-TAB KEY-LEFT KEY-RIGHT INSERT DELETE BACKSPACE KEY-HOME KEY-END")
	series("SCR", 2001, "PAGE_UP PAGE_DOWN") // as older programs spell them
	series("SCR", 8000, "NO-FIELD TIME-OUT")
	series("SCR", 9000, "FATAL MAX-FIELD")
	return text
}
