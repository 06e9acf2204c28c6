// Command flatapi prints the API of ./engine as one package that defines all its own types.
//
// apidiff does not look behind an alias of an internal type: it misses a field that is lost there, and reports a break
// where a type has only moved. Between two flat packages it compares what a program can see.
package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"log"
	"regexp"
)

func main() {
	engine, err := importer.ForCompiler(token.NewFileSet(), "source", nil).Import("github.com/tailgauge/tailgauge/engine")
	if err != nil {
		log.Fatal(err)
	}
	var objects []types.Object
	names, packages := map[string]string{"context.Context": "context.Context"}, map[string]*types.Package{}
	qualify := func(p *types.Package) string { packages[p.Name()] = p; return p.Name() }
	for _, name := range engine.Scope().Names() {
		if o := engine.Scope().Lookup(name); o.Exported() {
			objects, names["engine."+name] = append(objects, o), name
			names[types.TypeString(types.Unalias(o.Type()), qualify)] = name
		}
	}
	qualified := regexp.MustCompile(`\b([a-z]+)\.(\w+)`)
	write := func(t types.Type) string {
		return qualified.ReplaceAllStringFunc(types.TypeString(t, qualify), func(full string) string {
			if at := qualified.FindStringSubmatch(full); names[full] == "" { // a type that has no public name
				objects, names[full] = append(objects, packages[at[1]].Scope().Lookup(at[2])), at[1]+at[2]
			}
			return names[full]
		})
	}
	fmt.Println("package engine\nimport \"context\"")
	for ; len(objects) > 0; objects = objects[1:] {
		switch o := objects[0].(type) {
		case *types.Const:
			fmt.Printf("const %s = %s\n", o.Name(), o.Val())
		case *types.Func:
			fmt.Printf("func %s%s { panic(0) }\n", o.Name(), write(o.Type())[len("func"):])
		default:
			fmt.Printf("type %s %s\n", write(o.Type()), write(o.Type().Underlying()))
			named, _ := types.Unalias(o.Type()).(*types.Named)
			for m := range named.Methods() {
				if m.Exported() {
					fmt.Printf("func (%s) %s%s { panic(0) }\n", write(m.Signature().Recv().Type()), m.Name(), write(m.Type())[len("func"):])
				}
			}
		}
	}
}
