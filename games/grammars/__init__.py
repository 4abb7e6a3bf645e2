"""Classes that users define, by hyperedge replacement. docs/grammars.md describes the language."""
