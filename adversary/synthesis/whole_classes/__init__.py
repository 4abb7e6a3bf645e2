"""Synthesis for a whole class: search on specimens, let larger graphs refute the candidates, and prove."""
