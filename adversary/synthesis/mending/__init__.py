"""The search behind `repair`."""
