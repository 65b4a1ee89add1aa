package syntax

import (
	"slices"

	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/token"
)

var configurationParagraphs = setOf(`SOURCE-COMPUTER OBJECT-COMPUTER SPECIAL-NAMES REPOSITORY CLASS-CONTROL`)

func (p *parser) atEnvironmentHeader() bool {
	return configurationParagraphs[p.word()] || p.is("FILE-CONTROL", "I-O-CONTROL", "SELECT") ||
		p.is("CONFIGURATION", "INPUT-OUTPUT", "OBJECT") && p.isAt(1, "SECTION")
}

func (p *parser) atParagraphEnd() bool {
	return p.atBoundary() || p.atEnvironmentHeader() || p.is("FD", "SD")
}

func (p *parser) environmentDivision(u *ast.Unit) {
	env := &u.Environment
	if p.gotAll("ENVIRONMENT", "DIVISION") {
		p.headerPeriod("ENVIRONMENT DIVISION")
	} else if !p.is("OBJECT", "CLASS-CONTROL") {
		p.missingHeader("ENVIRONMENT DIVISION")
	}
	section := func(header *token.Pos, name string) {
		if header.File == nil {
			*header = p.pos()
			p.missingHeader(name)
		}
	}
	inFileControl := false
	for p.atEnvironmentHeader() {
		pos, header := p.pos(), p.word()
		switch header {
		case "CONFIGURATION", "INPUT-OUTPUT", "OBJECT":
			p.advance(2)
			p.headerPeriod(header + " SECTION")
			if header == "CONFIGURATION" {
				env.Configuration = pos
			} else if header == "INPUT-OUTPUT" {
				env.InputOutput = pos
			}
			continue
		case "SELECT":
			if !inFileControl {
				p.missingHeader("FILE-CONTROL")
			}
			inFileControl = true
			p.fileControlEntry(u)
			continue
		case "FILE-CONTROL", "I-O-CONTROL":
			section(&env.InputOutput, "INPUT-OUTPUT SECTION")
		case "CLASS-CONTROL":
			p.diags.Extension(pos, header)
		default:
			section(&env.Configuration, "CONFIGURATION SECTION")
		}
		p.next()
		p.headerPeriod(header)
		inFileControl = header == "FILE-CONTROL"
		p.environmentParagraph(u, header)
	}
}

func (p *parser) environmentParagraph(u *ast.Unit, header string) {
	env := &u.Environment
	for !p.atParagraphEnd() {
		start := p.at
		ok := p.try(func() {
			switch header {
			case "SOURCE-COMPUTER", "OBJECT-COMPUTER":
				p.computerClause(env)
			case "SPECIAL-NAMES":
				p.specialNamesClause(env)
			case "REPOSITORY":
				p.repositoryEntry(env)
			case "CLASS-CONTROL":
				p.classControlEntry(env)
			case "I-O-CONTROL":
				p.ioControlClause(env)
			default:
				p.fail("SELECT")
			}
		})
		if !ok {
			u.Bad = true
			if p.at == start {
				p.next()
			}
			for p.kind() != token.Period && !p.atParagraphEnd() && !p.atResumableClause() {
				p.next()
			}
		}
		p.gotPeriod()
	}
}

// atResumableClause reports whether a line begins with a word that surely begins a clause.
func (p *parser) atResumableClause() bool {
	return p.tok().StartsLine && p.is("CLASS", "INTERFACE", "FUNCTION", "PROPERTY", "ALPHABET", "CURRENCY", "DECIMAL-POINT", "SAME")
}

func (p *parser) computerClause(env *ast.Environment) {
	pos := p.pos()
	switch {
	case p.gotWith("DEBUGGING"):
		p.want("MODE")
		p.diags.Obsolete(pos, "DEBUGGING MODE")
		env.DebuggingMode = true
	case p.got("MEMORY"):
		p.diags.Obsolete(pos, "MEMORY SIZE")
		p.optional("SIZE", "IS")
		p.integer()
		p.want("WORDS", "CHARACTERS", "MODULES")
	case p.is("PROGRAM", "COLLATING", "SEQUENCE"):
		p.got("PROGRAM")
		env.Collating, env.NationalCollating = p.collatingSequence()
	case p.got("SEGMENT-LIMIT"):
		p.diags.Obsolete(pos, "SEGMENT-LIMIT")
		p.got("IS")
		if env.SegmentLimit = p.smallInteger("a segment number"); env.SegmentLimit < 1 || env.SegmentLimit > 49 {
			p.errorf(pos, "SEGMENT-LIMIT must be from 1 to 49")
		}
	case p.is("CHARACTER", "CLASSIFICATION"):
		p.classification(env)
	default:
		p.next() // the computer's name, which may be several words, is commentary
	}
}

func (p *parser) collatingSequence() (alphanumeric, national *ast.Name) {
	p.got("COLLATING")
	p.want("SEQUENCE")
	alphabet := func() *ast.Name {
		p.got("IS")
		if p.is("NATIVE", "STANDARD-1", "STANDARD-2") {
			name := p.takeName()
			return &name
		}
		return p.namePointer("an alphabet name")
	}
	if !p.is("FOR", "ALPHANUMERIC", "NATIONAL") {
		alphanumeric = alphabet()
		if p.atName() && !p.tok().StartsLine && !p.is("SEGMENT-LIMIT", "MEMORY", "CLASSIFICATION") {
			national = alphabet()
		}
	}
	for p.is("FOR", "ALPHANUMERIC", "NATIONAL") {
		if p.forNational() {
			national = alphabet()
		} else {
			alphanumeric = alphabet()
		}
	}
	return alphanumeric, national
}

// forNational takes an optional FOR ALPHANUMERIC or FOR NATIONAL.
func (p *parser) forNational() bool {
	if p.got("FOR") || p.is("ALPHANUMERIC", "NATIONAL") {
		return p.want("ALPHANUMERIC", "NATIONAL") == "NATIONAL"
	}
	return false
}

var repositoryKinds = map[string]ast.RepositoryKind{
	"CLASS": ast.RepositoryClass, "INTERFACE": ast.RepositoryInterface, "PROGRAM": ast.RepositoryProgram,
	"FUNCTION": ast.RepositoryFunction, "PROPERTY": ast.RepositoryProperty,
}

func (p *parser) repositoryEntry(env *ast.Environment) {
	kind := wantFrom(p, repositoryKinds, "CLASS, INTERFACE, FUNCTION, PROGRAM or PROPERTY")
	if kind == ast.RepositoryFunction && !p.isAt(1, "AS") {
		p.repositoryFunctions(env)
		return
	}
	e := &ast.RepositoryEntry{Kind: kind, Name: p.newName("a name")}
	env.Repository = append(env.Repository, e)
	if kind == ast.RepositoryClass {
		p.names.objectClasses[e.Text] = true
	}
	if p.got("IS") {
		p.diags.Extension(p.peek(-1).Pos, "IS in place of AS")
		e.As = p.textLiteral()
	} else {
		e.As = p.asLiteral()
	}
	if kind <= ast.RepositoryInterface && p.got("EXPANDS") {
		e.Expands = p.namePointer("the name of a parameterized class or interface")
		p.want("USING")
		e.Using = p.nameList("a class or interface name")
	}
}

func (p *parser) repositoryFunctions(env *ast.Environment) {
	var list []ast.Name
	for len(list) == 0 || p.atName() && !p.atParagraphEnd() || p.is(reservedFunctions...) {
		if p.is("ALL") || p.is(reservedFunctions...) {
			list = append(list, p.takeName())
		} else {
			list = append(list, p.name("a function name"))
		}
	}
	kind := ast.RepositoryFunction
	if len(list) > 1 || list[0].Text == "ALL" || slices.Contains(reservedFunctions, list[0].Text) || p.is("INTRINSIC") {
		p.want("INTRINSIC")
		kind, p.names.intrinsics = ast.RepositoryIntrinsic, true
	}
	for _, name := range list {
		e := &ast.RepositoryEntry{Name: name, Kind: kind}
		if name.Text == "ALL" {
			e.Kind = ast.RepositoryAllIntrinsic
		} else if kind == ast.RepositoryFunction {
			p.names.declare(name.Text)
		}
		env.Repository = append(env.Repository, e)
	}
}

// classControlEntry parses Micro Focus's "name IS CLASS literal". The literal
// names the file that holds the class; cobvm finds classes by their own names.
func (p *parser) classControlEntry(env *ast.Environment) {
	name := p.newName("a class name")
	env.Repository = append(env.Repository, &ast.RepositoryEntry{Name: name, Kind: ast.RepositoryClass})
	p.names.objectClasses[name.Text] = true
	p.got("IS")
	p.want("CLASS")
	p.textLiteral()
}
