package bytecode

import (
	"fmt"
	"strings"
)

// Fingerprint is the same text for two headers that take and return the same things.
func (s *Signature) Fingerprint() string {
	var text strings.Builder
	for _, p := range s.Params {
		fmt.Fprint(&text, p.Passing, p.Optional, p.Type, ";")
	}
	if s.Result != nil {
		fmt.Fprint(&text, *s.Result)
	}
	return strings.ToUpper(text.String())
}
