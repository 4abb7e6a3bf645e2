"""What a checked certificate shows, in the user's own colors."""
