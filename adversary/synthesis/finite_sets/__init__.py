"""Synthesis for a finite set of graphs."""
