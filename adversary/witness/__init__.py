"""Witnesses: counterexamples and plays, their files, and `check`."""
