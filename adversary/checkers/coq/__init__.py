"""Theorems and lower bounds for Coq. The Python only translates, and is not trusted; `theories` does the checking."""
