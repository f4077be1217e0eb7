package lang_test

import (
	"fmt"

	"github.com/lockstep-lang/lockstep/lang"
)

func ExampleParse() {
	file, err := lang.Parse("vend.lks", "Vend = ((coin.2.'tea.Vend));\nchek Vend ~ Vend;\n")
	fmt.Print(file)
	for _, mistake := range lang.Errors(err) {
		fmt.Println(mistake.Detail())
	}
	// Output:
	// Vend = coin.(2).'tea.Vend;
	// vend.lks:2:1: unexpected 'chek': did you mean 'check'?
	//     chek Vend ~ Vend;
	//     ^
}

func ExampleReadCCS() {
	file, err := lang.ReadCCS("lamp.ccs", "* A lamp\nagent Lamp-1 = press.5.Lamp-1;", false)
	fmt.Println(file, err)
	// Output:
	// use tccs;
	// `Lamp-1` = press.(5).`Lamp-1`;
	//  <nil>
}

func ExampleReformat() {
	tidy, err := lang.Reformat("vend.lks", "use teccs;Vend=δ.coin . Vend⊕τ.0; // may break")
	if err != nil {
		fmt.Println(err)
	}
	fmt.Print(tidy)
	// Output:
	// use teccs;
	// Vend = $coin.Vend (+) tau.0; // may break
}
