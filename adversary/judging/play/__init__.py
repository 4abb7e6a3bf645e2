"""`play`: one play on one graph."""
