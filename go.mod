module github.com/lockstep-lang/lockstep

go 1.25.0

require (
	github.com/antlr4-go/antlr/v4 v4.13.1
	github.com/chzyer/readline v1.5.1
	github.com/creack/pty v1.1.24
	github.com/hashicorp/go-multierror v1.1.1
	github.com/spf13/pflag v1.0.10
	golang.org/x/text v0.37.0
)

require (
	github.com/hashicorp/errwrap v1.0.0 // indirect
	golang.org/x/exp v0.0.0-20240506185415-9bf2ced13842 // indirect
	golang.org/x/sys v0.0.0-20220310020820-b874c991c1a5 // indirect
)
