package syntax

import (
	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/token"
)

var acceptSources = map[string]ast.AcceptSource{
	"DATE": ast.FromDate, "DAY": ast.FromDay, "DAY-OF-WEEK": ast.FromDayOfWeek, "TIME": ast.FromTime,
	"COMMAND-LINE": ast.FromCommandLine, "ARGUMENT-NUMBER": ast.FromArgumentNumber, "ARGUMENT-VALUE": ast.FromArgumentValue,
	"ENVIRONMENT": ast.FromEnvironment, "ENVIRONMENT-VALUE": ast.FromEnvironmentValue,
}

var displayTargets = map[string]ast.DisplayTarget{
	"COMMAND-LINE": ast.UponCommandLine, "ARGUMENT-NUMBER": ast.UponArgumentNumber,
	"ENVIRONMENT-NAME": ast.UponEnvironmentName, "ENVIRONMENT-VALUE": ast.UponEnvironmentValue,
}

// unlikelyHandlers is finish for a statement that seldom has exception phrases:
// one that an enclosing statement awaits is left to that.
func (p *parser) unlikelyHandlers(verb string) ast.Handlers {
	if ph, _ := p.phraseHere(); ph != "" && p.awaited[string(ph)] > 0 {
		return ast.Handlers{}
	}
	return p.finish(verb, onException)
}

func (p *parser) accept(pos token.Pos) ast.Stmt {
	s := &ast.Accept{Pos: pos}
	p.current().Environment.Terminal.StatusNamed = p.names.crtStatus
	if p.is("(") {
		return p.screenAccept(pos, p.leadingPosition())
	}
	if !p.got("OMITTED") {
		s.Target = p.operand()
	}
	if p.is("MESSAGE", "COUNT") {
		p.refuseCommunication(pos, "ACCEPT MESSAGE COUNT")
		panic(abandon{})
	}
	if p.atScreenPhrase() {
		return p.screenAccept(pos, &ast.ScreenOperand{X: s.Target})
	}
	if asked := p.acceptTerminal(pos, s.Target); asked != nil {
		return asked
	}
	if p.got("FROM") {
		p.acceptSource(s)
	}
	if s.From >= ast.FromCommandLine {
		p.diags.Extension(pos, "ACCEPT from the command line or the environment")
		s.Exception = p.finish("ACCEPT", onException)
	} else {
		s.Exception = p.unlikelyHandlers("ACCEPT")
	}
	return s
}

func (p *parser) acceptSource(s *ast.Accept) {
	s.From, _ = gotFrom(p, acceptSources)
	switch {
	case s.From == ast.FromDate && p.got("YYYYMMDD"):
		s.From = ast.FromDateYYYYMMDD
	case s.From == ast.FromDay && p.got("YYYYDDD"):
		s.From = ast.FromDayYYYYDDD
	case s.From == ast.FromEnvironment:
		s.Variable = p.operand()
	case s.From != ast.FromDevice:
	case p.gotAll("USER", "NAME"):
		s.From = ast.FromUserName
	case p.gotAll("EXCEPTION", "STATUS"):
		s.From = ast.FromExceptionStatus
	default:
		s.Device = p.namePointer("a mnemonic name, DATE, DAY, DAY-OF-WEEK or TIME")
	}
}

func (p *parser) display(pos token.Pos) ast.Stmt {
	if p.is("(", "OMITTED") {
		return p.screenDisplay(pos, nil)
	}
	s := &ast.Display{Pos: pos, Items: p.displayOperands()}
	for upon := false; ; {
		if !upon && p.is("UPON") && !p.atScreenPhrase() {
			p.next()
			upon = true
			p.displayTarget(s)
		} else if !s.NoAdvancing && p.gotWith("NO", "ADVANCING") {
			s.NoAdvancing = true
		} else {
			break
		}
	}
	if s.Device == nil && s.Upon == ast.UponDevice && p.atScreenPhrase() {
		return p.screenDisplay(pos, s.Items)
	}
	s.Exception = p.unlikelyHandlers("DISPLAY")
	return s
}

func (p *parser) displayTarget(s *ast.Display) {
	var ok bool
	if s.Upon, ok = gotFrom(p, displayTargets); ok {
		p.diags.Extension(s.Pos, "DISPLAY UPON "+p.peek(-1).Text)
		return
	}
	s.Device = p.namePointer("a mnemonic name")
	if !p.declared(s.Device.Text) {
		p.diags.Extension(s.Device.Pos, "DISPLAY UPON "+s.Device.Text+" without a mnemonic name")
	}
}

func (p *parser) exhibit(pos token.Pos) ast.Stmt {
	p.diags.Extension(pos, "EXHIBIT")
	return &ast.Exhibit{Pos: pos, Changed: p.gotKeyword("CHANGED"), Named: p.gotKeyword("NAMED"), Items: p.operands()}
}
