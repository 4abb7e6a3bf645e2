"""Graph files. Each format has a module whose `read` turns decoded text into drafts.

The parsers for XML, JSON and CSV are the standard library's. Those for GML and DOT are here, because a
refusal has to name its line, and the libraries that read them keep no positions.
"""
