"""Graph classes: who belongs, and how to list the members."""
