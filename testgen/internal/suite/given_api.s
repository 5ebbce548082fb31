// This file lets given_api.go declare functions without bodies.
