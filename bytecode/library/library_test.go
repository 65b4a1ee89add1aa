package library

import "testing"

func TestClassesFollowWhatTheyName(t *testing.T) {
	seen := map[string]bool{}
	for _, class := range Classes() {
		for _, names := range [][]string{class.Inherits, class.Instance.Implements, class.Factory.Implements} {
			for _, name := range names {
				if !seen[name] {
					t.Errorf("%s comes before %s", class.Name, name)
				}
			}
		}
		seen[class.Name] = true
	}
}

func TestLookup(t *testing.T) {
	if class := Lookup("base"); class == nil || class.Name != Base {
		t.Errorf("base is %v", class)
	}
	if class := Lookup("Account"); class != nil {
		t.Errorf("Account is %v", class)
	}
}
