"""`score`: exact figures for several strategies on the same graphs."""
