package mem

type Reading struct{ Value int32 }
