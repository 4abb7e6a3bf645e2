"""The search behind `bound`."""
