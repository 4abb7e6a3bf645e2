"""`prove`: the search for theorems. docs/engines.md describes it."""
