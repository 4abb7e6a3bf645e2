"""Synthesis: a strategy for a set of graphs and a palette, or a proof that there is none."""
