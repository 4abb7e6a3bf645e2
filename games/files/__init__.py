"""Graph files. Each format has a module that says how well a text fits it, and turns that text into drafts.

`formats.py` lists them, and `choosing.py` picks one on that evidence. No reader is the fallback.

The parsers for XML, JSON, CSV and Python literals are the standard library's. networkx's readers are not used:
a refusal has to name its line, and they keep no positions and pass over what they do not understand.
"""
