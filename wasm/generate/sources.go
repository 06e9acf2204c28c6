package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// sources holds what reflection cannot see. Names are qualified by package: "table.Series", "table.Series.Name".
type sources struct {
	docs    map[string]string
	aliases map[string]string // the names that package engine gives to internal types
}

func readSources(root string) (sources, error) {
	s := sources{map[string]string{}, map[string]string{}}
	return s, filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for _, declaration := range file.Decls {
			s.readDeclaration(file.Name.Name, declaration)
		}
		return nil
	})
}

func (s sources) readDeclaration(pkg string, declaration ast.Decl) {
	switch d := declaration.(type) {
	case *ast.FuncDecl:
		if d.Recv == nil {
			s.note(pkg, []*ast.Ident{d.Name}, d.Doc)
		}
	case *ast.GenDecl:
		for _, spec := range d.Specs {
			if t, ok := spec.(*ast.TypeSpec); ok {
				s.note(pkg, []*ast.Ident{t.Name}, t.Doc, d.Doc)
				s.readType(pkg, t)
			}
		}
	}
}

func (s sources) readType(pkg string, spec *ast.TypeSpec) {
	switch t := spec.Type.(type) {
	case *ast.StructType:
		for _, field := range t.Fields.List {
			s.note(pkg+"."+spec.Name.Name, field.Names, field.Doc, field.Comment)
		}
	case *ast.SelectorExpr:
		if from, ok := t.X.(*ast.Ident); ok && pkg == "engine" && spec.Assign.IsValid() {
			s.aliases[from.Name+"."+t.Sel.Name] = spec.Name.Name
		}
	}
}

// note keeps the first of the comments that exists.
func (s sources) note(within string, names []*ast.Ident, comments ...*ast.CommentGroup) {
	for _, comment := range comments {
		if comment == nil {
			continue
		}
		for _, name := range names {
			s.docs[within+"."+name.Name] = withoutSubject(name.Name, comment.Text())
		}
		return
	}
}

// withoutSubject turns "Last is the number of days." into "The number of days.", since the name differs outside Go.
func withoutSubject(name, comment string) string {
	words := strings.Fields(comment)
	if len(words) < 3 || strings.TrimSuffix(words[0], ",") != name || words[1] == "and" {
		return strings.Join(words, " ")
	}
	words = words[1:]
	if slices.Contains([]string{"is", "are", "holds", "hold"}, strings.TrimSuffix(words[0], ",")) {
		words = words[1:]
	}
	return capitalise(strings.Join(words, " "))
}

func capitalise(text string) string {
	letters := []rune(text)
	letters[0] = unicode.ToUpper(letters[0])
	return string(letters)
}
