package docs_test

import (
	"fmt"
	"strings"

	"github.com/lockstep-lang/lockstep/docs"
)

func ExampleLanguage() {
	title, _, _ := strings.Cut(docs.Language(), "\n")
	fmt.Println(title)
	// Output: # The language
}
