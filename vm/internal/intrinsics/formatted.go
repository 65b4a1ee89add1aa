package intrinsics

import (
	"bytes"

	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/bytecode/intrinsic"
	"github.com/cobvm/cobvm/vm/internal/text"
)

type dateStyle uint8

const (
	noDate dateStyle = iota
	calendarStyle
	ordinalStyle
	weekStyle
)

type zoneStyle uint8

const (
	localTime zoneStyle = iota
	universalTime
	offsetTime
)

// maxFraction is the most decimal places that a time format may give to seconds.
const maxFraction = 18

// layout is a parsed ISO 8601 format, such as YYYY-MM-DDThh:mm:ss.ssZ.
type layout struct {
	leapSecond bool // seconds may be 60
	date       dateStyle
	hasTime    bool
	extended   bool // with hyphens and colons
	fraction   int  // decimal places of the seconds
	point      byte
	zone       zoneStyle
	size       int // characters in the format
}

// moment is what a formatted date and time holds.
type moment struct {
	leap        bool // it is the extra second that follows second
	day, second int64
	fraction    int64 // in units of the layout's last decimal place
	offset      int64 // minutes ahead of UTC
}

var dateFormats = [...]struct {
	format   string
	style    dateStyle
	extended bool
}{
	{"YYYYMMDD", calendarStyle, false}, {"YYYY-MM-DD", calendarStyle, true},
	{"YYYYDDD", ordinalStyle, false}, {"YYYY-DDD", ordinalStyle, true},
	{"YYYYWwwD", weekStyle, false}, {"YYYY-Www-D", weekStyle, true},
}

func (e *Env) parseLayout(arg *Value) (l layout, ok bool) {
	l.leapSecond = e.Program != nil && e.Program.LeapSecond
	format := text.TrimRight(e.narrow(arg, 0), 1)
	l.size = len(format)
	l.point, _ = e.separators()
	take := func(prefix string) (found bool) {
		format, found = bytes.CutPrefix(format, []byte(prefix))
		return found
	}
	for _, date := range dateFormats {
		if take(date.format) {
			l.date, l.extended = date.style, date.extended
			if !take("T") {
				return l, len(format) == 0
			}
			break
		}
	}
	extended := take("hh:mm:ss")
	if !extended && !take("hhmmss") || l.date != noDate && extended != l.extended {
		return l, false
	}
	l.hasTime, l.extended = true, extended
	if len(format) > 1 && format[0] == l.point && format[1] == 's' {
		for format = format[1:]; take("s"); {
			l.fraction++
		}
	}
	if take("Z") {
		l.zone = universalTime
	} else if extended && take("+hh:mm") || !extended && take("+hhmm") {
		l.zone = offsetTime
	}
	return l, len(format) == 0 && l.fraction <= maxFraction
}

// appendPart appends a number, after its separator if the layout is extended.
func (l *layout) appendPart(dst []byte, separator byte, n int64, digits int) []byte {
	if l.extended {
		dst = append(dst, separator)
	}
	return appendDigits(dst, n, digits)
}

func (l *layout) appendDate(dst []byte, day int64) []byte {
	t := midnight(day)
	switch l.date {
	case calendarStyle:
		date := calendarDate(t)
		dst = l.appendPart(appendDigits(dst, date/10000, 4), '-', date/100%100, 2)
		return l.appendPart(dst, '-', date%100, 2)
	case ordinalStyle:
		return l.appendPart(appendDigits(dst, int64(t.Year()), 4), '-', int64(t.YearDay()), 3)
	}
	year, week := t.ISOWeek()
	dst = append(l.appendPart(appendDigits(dst, int64(year), 4), '-', 0, 0), 'W')
	return l.appendPart(appendDigits(dst, int64(week), 2), '-', weekday(t), 1)
}

func (l *layout) appendTime(dst []byte, m moment) []byte {
	dst = l.appendPart(appendDigits(dst, m.second/3600, 2), ':', m.second/60%60, 2)
	second := m.second % 60
	if m.leap {
		second++
	}
	dst = l.appendPart(dst, ':', second, 2)
	if l.fraction > 0 {
		dst = l.appendPart(dst, l.point, m.fraction, l.fraction)
	}
	switch l.zone {
	case universalTime:
		dst = append(dst, 'Z')
	case offsetTime:
		direction := byte('+')
		if m.offset < 0 {
			direction, m.offset = '-', -m.offset
		}
		dst = l.appendPart(appendDigits(append(dst, direction), m.offset/60, 2), ':', m.offset%60, 2)
	}
	return dst
}

// format makes result the text of m, or spaces if m or the call is not valid.
func (e *Env) format(l layout, m moment, valid bool, result *Value) (err error) {
	if l.date == noDate {
		m.day = unixEpochDay
	}
	valid = valid && validDay(m.day)
	if valid && l.zone == universalTime {
		total := m.day*secondsPerDay + m.second - m.offset*60
		m.day, m.second = total/secondsPerDay, total%secondsPerDay
		valid = validDay(m.day)
	}
	switch {
	case !valid:
		result.Text, err = padRight(result.Text, l.size), ErrArgument
	case !l.hasTime:
		result.Text = l.appendDate(result.Text, m.day)
	case l.date == noDate:
		result.Text = l.appendTime(result.Text, m)
	default:
		result.Text = l.appendTime(append(l.appendDate(result.Text, m.day), 'T'), m)
	}
	e.widen(result)
	return err
}

// formatted makes a function of (format, [integer date], [seconds, [offset]]).
func formatted(hasDate, hasTime bool) Func {
	return func(env *Env, args []Value, result *Value) error {
		l, valid := env.parseLayout(&args[0])
		valid = valid && hasDate == (l.date != noDate) && hasTime == l.hasTime
		var m moment
		if args = args[1:]; hasDate {
			m.day, args = args[0].integer(), args[1:]
		}
		if valid && hasTime {
			seconds := args[0].number(&env.numbers[0])
			m.second, m.offset = args[0].integer(), optional(args, 1, 0)
			if m.offset == intrinsic.SystemOffset {
				m.offset = offsetMinutes(env.Now())
			}
			if m.leap = m.second == secondsPerDay && l.leapSecond; m.leap {
				m.second--
			}
			valid = seconds.Sign() >= 0 && uint64(m.second) < secondsPerDay && -24*60 < m.offset && m.offset < 24*60
			fraction := &env.numbers[1]
			fraction.Round(seconds, l.fraction, decimal.Truncation)
			fraction.KeepLow(l.fraction)
			m.fraction, _ = fraction.Coefficient()
		}
		return env.format(l, m, valid, result)
	}
}

func formattedCurrentDate(env *Env, args []Value, result *Value) error {
	l, valid := env.parseLayout(&args[0])
	now := env.Now()
	m := moment{second: secondOfDay(now), offset: offsetMinutes(now)}
	m.day, _ = parseDate(calendarDate(now))
	if valid {
		m.fraction = int64(now.Nanosecond()) * 1e9 / powersOfTen[maxFraction-l.fraction]
	}
	return env.format(l, m, valid, result)
}

// momentReader reads formatted text. After the first error it stays where it
// is, and reads only lowest values.
type momentReader struct {
	layout
	cursor
	failed bool
}

func (r *momentReader) expect(c byte) { r.failed = r.failed || !r.take(c) }

func (r *momentReader) separator(c byte) {
	if r.extended {
		r.expect(c)
	}
}

// number stops at the first digit after which no value from low to high is possible.
func (r *momentReader) number(digits int, low, high int64) int64 {
	var n int64
	for i := digits - 1; i >= 0; i-- {
		c, unit := r.peek(), powersOfTen[i]
		n += int64(c-'0') * unit
		if r.failed = r.failed || !isDigit(c) || n > high || n+unit <= low; r.failed {
			return low
		}
		r.at++
	}
	return n
}

func (r *momentReader) readDate() int64 {
	year := r.number(4, firstYear, lastYear)
	r.separator('-')
	switch r.date {
	case calendarStyle:
		month := r.number(2, 1, 12)
		r.separator('-')
		return dayNumber(year, month, r.number(2, 1, daysInMonth(year, month)))
	case ordinalStyle:
		return dayNumber(year, 1, r.number(3, 1, daysInYear(year)))
	}
	r.expect('W')
	first := firstMonday(year)
	monday := first + 7*(r.number(2, 1, (firstMonday(year+1)-first)/7)-1)
	r.separator('-')
	return monday + r.number(1, 1, min(7, lastDay+1-monday)) - 1
}

func (r *momentReader) readTime(m *moment) {
	m.second = 3600 * r.number(2, 0, 23)
	r.separator(':')
	m.second += 60 * r.number(2, 0, 59)
	r.separator(':')
	if r.leapSecond {
		m.second += r.number(2, 0, 60)
	} else {
		m.second += r.number(2, 0, 59)
	}
	if r.fraction > 0 {
		// Basic data has no point, except as GnuCOBOL writes it.
		if r.extended || r.peek() == r.point {
			r.expect(r.point)
		}
		m.fraction = r.number(r.fraction, 0, powersOfTen[r.fraction]-1)
	}
	switch r.zone {
	case universalTime:
		r.expect('Z')
	case offsetTime:
		direction, hours, minutes := r.peek(), int64(23), int64(59)
		if direction != '+' && direction != '-' {
			direction, hours, minutes = '0', 0, 0
		}
		r.expect(direction)
		r.number(2, 0, hours)
		r.separator(':')
		r.number(2, 0, minutes)
	}
}

// readMoment gives the position of the first wrong character of data, or 0.
func readMoment(l layout, data []byte) (m moment, wrong int) {
	r := momentReader{layout: l, cursor: cursor{text: data}}
	if l.date != noDate {
		if m.day = r.readDate(); l.hasTime {
			r.expect('T')
		}
	}
	if l.hasTime {
		r.readTime(&m)
	}
	if r.failed || !r.endsInSpaces() {
		return moment{}, r.at + 1
	}
	return m, 0
}

func integerOfFormattedDate(env *Env, args []Value, result *Value) error {
	l, ok := env.parseLayout(&args[0])
	if !ok || l.date == noDate {
		return ErrArgument
	}
	m, wrong := readMoment(l, env.narrow(&args[1], 1))
	if wrong != 0 {
		return ErrArgument
	}
	result.Int = m.day
	return nil
}

func secondsFromFormattedTime(env *Env, args []Value, result *Value) error {
	l, ok := env.parseLayout(&args[0])
	if !ok || !l.hasTime {
		return ErrArgument
	}
	m, wrong := readMoment(l, env.narrow(&args[1], 1))
	if wrong != 0 {
		return ErrArgument
	}
	result.Number.SetInt(m.fraction, l.fraction).Add(result.Number, env.numbers[0].SetInt(m.second, 0))
	return nil
}

func testFormattedDatetime(env *Env, args []Value, result *Value) error {
	l, ok := env.parseLayout(&args[0])
	if !ok {
		// Not GnuCOBOL's 0, which would pass any data as valid.
		result.Int = 1
		return ErrArgument
	}
	_, wrong := readMoment(l, env.narrow(&args[1], 1))
	result.Int = int64(wrong)
	return nil
}
