"""`prove`: the search for theorems. docs/theorems.md describes the methods."""
