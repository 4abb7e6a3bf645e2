"""`show`: replays, figures, reports and tables."""
