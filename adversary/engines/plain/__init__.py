"""The plain engine: slow, short, and the specification of the others."""
