package certify

import "github.com/lockstep-lang/lockstep/interp/internal/certificate"

// Encode is certificate.Encode, for package interp.
func Encode(c *certificate.Certificate) ([]byte, error) { return certificate.Encode(c) }
