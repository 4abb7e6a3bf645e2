"""`verify`: a strategy against every adversary, on every graph of a set."""
