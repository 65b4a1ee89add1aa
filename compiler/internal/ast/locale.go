package ast

import "github.com/cobvm/cobvm/compiler/internal/token"

// Locales is what the configuration section says of locales.
type Locales struct {
	Names       []*ExternalName // LOCALE clauses
	OrderTables []*ExternalName
	// Classification is for alphanumeric and then national text. Each is a
	// locale's name, LOCALE, USER-DEFAULT or SYSTEM-DEFAULT.
	Classification [2]*Name
}

// ExternalName is a program's name for something that the system knows as External.
type ExternalName struct {
	Name
	External string
}

// PictureLocale is the LOCALE phrase of a PICTURE clause.
type PictureLocale struct {
	Name *Name // nil for the current locale
	Size Expr
}

// SetLocale is SET LOCALE.
type SetLocale struct {
	token.Pos
	Categories []Name // or USER-DEFAULT alone
	To         Expr
}

// SaveLocale is SET pointer TO LOCALE.
type SaveLocale struct {
	token.Pos
	Pointers    []Expr
	UserDefault bool
}

func (*SetLocale) stmtNode()  {}
func (*SaveLocale) stmtNode() {}
