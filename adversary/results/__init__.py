"""What all results have in common: verdicts, JSON, and the wording and escaping of their text."""
