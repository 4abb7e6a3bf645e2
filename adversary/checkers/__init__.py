"""All that a referee must trust, together with the rules in `games`. Nothing here imports a search."""
