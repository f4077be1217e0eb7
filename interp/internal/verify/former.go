package verify

import (
	"context"

	"github.com/lockstep-lang/lockstep/interp/internal/certificate"
)

// Certificate is the name by which package interp knows a certificate.
type Certificate = certificate.Certificate

// Decode is certificate.Decode, for a caller that has no context to give.
func Decode(data []byte) (*Certificate, error) { return certificate.Decode(context.Background(), data) }
