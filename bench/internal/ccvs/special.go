package ccvs

import (
	"slices"
	"strings"
)

// isDamaged reports whether bad site settings in the public copy of the suite keep a program from compiling.
func isDamaged(name string) bool {
	return slices.Contains([]string{"DB205A", "SQ302M", "RL302M", "IX302M", "SQ401M", "SQ207M"}, name)
}

// handling is what a program needs beyond being compiled and run once.
type handling struct {
	compileOnly  bool // it exists to draw warnings, and fails if run
	noReport     bool
	debugLines   bool
	newlines     int  // of input, for STOP with a literal
	staysStopped bool // after its report it must wait for input until killed
	// debugSwitch holds a value of COB_SET_DEBUG for each run.
	debugSwitch []string
	inspect     func(report, displayed string) error
}

func handlingOf(p Program) handling {
	h := handling{debugSwitch: []string{""}}
	if p.Module == "DB" {
		h.debugSwitch = []string{"Y"}
	}
	h.compileOnly = slices.Contains(strings.Fields(
		"NC401M IC401M SQ303M RL301M RL401M IX301M IX401M ST301M RW301M RW302M"), p.Name)
	h.noReport = slices.Contains(strings.Fields(`ST102A ST110A ST113M ST116A ST120A ST123A NC110M NC302M NC303M SM301M SM401M
		SG302M SG303M SG401M IF401M IF402M IF403M DB301M DB302M DB303M DB304M DB305M`), p.Name)
	switch p.Name {
	case "SM206A":
		h.debugLines = true
	case "NC302M":
		h.newlines = 1
	case "OBNC1M":
		h.newlines, h.staysStopped = 8, true
	case "DB102A":
		h.debugSwitch = []string{""}
	case "DB103M":
		h.debugSwitch = []string{"Y", ""}
	case "NC107A":
		h.inspect = inspectFigurativeConstants
	case "NC113M":
		h.inspect = inspectMargins
	case "NC135A":
		h.inspect = inspectNumberTable
	case "NC110M":
		h.inspect = inspectDisplayedVerdict
	case "IC116M":
		h.inspect = inspectCallMessages
	case "NC109M", "NC204M":
		h.inspect = inspectQuotedLines
	case "NC121M", "NC220M":
		h.inspect = inspectQuotedValues
	}
	return h
}
